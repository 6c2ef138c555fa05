;; The two loops of uniformization on a birth-death chain, two doubles at a time. Arguments are byte addresses and a
;; count of doubles. Each lane does the operations of step.ts in the same order, so the results are identical.
;; `npm run wasm` assembles this file into step-binary.ts.
(module
  (import "host" "memory" (memory 1))

  ;; target[i] = (rise[i] source[i − 1] + fall[i] source[i + 1]) + stay[i] source[i]
  (func (export "step")
    (param $target i32) (param $source i32) (param $rise i32) (param $stay i32) (param $fall i32) (param $count i32)
    (local $at i32) (local $pairs i32) (local $below i32)
    (local.set $below (i32.sub (local.get $source) (i32.const 8)))
    (local.set $pairs (i32.shl (i32.and (local.get $count) (i32.const -2)) (i32.const 3)))
    (if (local.get $pairs)
      (then
        (loop $next
          (v128.store (i32.add (local.get $target) (local.get $at))
            (f64x2.add
              (f64x2.add
                (f64x2.mul
                  (v128.load (i32.add (local.get $rise) (local.get $at)))
                  (v128.load (i32.add (local.get $below) (local.get $at))))
                (f64x2.mul
                  (v128.load (i32.add (local.get $fall) (local.get $at)))
                  (v128.load offset=16 (i32.add (local.get $below) (local.get $at)))))
              (f64x2.mul
                (v128.load (i32.add (local.get $stay) (local.get $at)))
                (v128.load offset=8 (i32.add (local.get $below) (local.get $at))))))
          (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $pairs))))))
    (if (i32.and (local.get $count) (i32.const 1))
      (then
        (f64.store (i32.add (local.get $target) (local.get $at))
          (f64.add
            (f64.add
              (f64.mul
                (f64.load (i32.add (local.get $rise) (local.get $at)))
                (f64.load (i32.add (local.get $below) (local.get $at))))
              (f64.mul
                (f64.load (i32.add (local.get $fall) (local.get $at)))
                (f64.load offset=16 (i32.add (local.get $below) (local.get $at)))))
            (f64.mul
              (f64.load (i32.add (local.get $stay) (local.get $at)))
              (f64.load offset=8 (i32.add (local.get $below) (local.get $at)))))))))

  ;; target[i] += weight source[i]
  (func (export "addMultiple") (param $target i32) (param $source i32) (param $weight f64) (param $count i32)
    (local $at i32) (local $pairs i32) (local $weights v128)
    (local.set $weights (f64x2.splat (local.get $weight)))
    (local.set $pairs (i32.shl (i32.and (local.get $count) (i32.const -2)) (i32.const 3)))
    (if (local.get $pairs)
      (then
        (loop $next
          (v128.store (i32.add (local.get $target) (local.get $at))
            (f64x2.add
              (v128.load (i32.add (local.get $target) (local.get $at)))
              (f64x2.mul (local.get $weights) (v128.load (i32.add (local.get $source) (local.get $at))))))
          (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $pairs))))))
    (if (i32.and (local.get $count) (i32.const 1))
      (then
        (f64.store (i32.add (local.get $target) (local.get $at))
          (f64.add
            (f64.load (i32.add (local.get $target) (local.get $at)))
            (f64.mul (local.get $weight) (f64.load (i32.add (local.get $source) (local.get $at))))))))))
