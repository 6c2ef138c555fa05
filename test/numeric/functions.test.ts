import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { factorial } from '../../exact/arithmetic/integer';
import { Ball, balls } from '../../src/numeric/ball';
import { expBall, logBall, piBall, powerBall, sinCosBall, sqrtBall } from '../../src/numeric/elementary';
import { gammaBall } from '../../src/numeric/gamma';
import { around, encloseText, expectEnclosure } from './holds';

// From mpmath at 90 digits.
const known = [
  ['pi', '3.1415926535897932384626433832795028841971693993751'],
  ['exp(1/3)', '1.3956124250860895286281253196025868375979065151994'],
  ['exp(-2185)', '1.1656201364390307906796256267623340603166163853881e-949'],
  ['log(10)', '2.3025850929940456840179914546843642076011014886288'],
  ['log(1 + 1/2^40)', '0.00000000000090949470177251464760876279943469247090424311045790'],
  ['sqrt(2)', '1.4142135623730950488016887242096980785696718753769'],
  ['(7/3)^(2/7)', '1.2739026010952025424072103852017478526737505614100'],
  ['sin(1/10^30)', '1.0000000000000000000000000000000000000000000000000e-30'],
  ['sin(355)', '-0.000030144353359488449214330280008650099590255807066325'],
  ['cos(2^100)', '0.48917865697472144990578930875134588468414260464510'],
  ['factorial(1/3)', '0.89297951156924921121856431365822588137622979265243'],
  ['factorial(-7/2)', '-0.94530872048294188122568932444861076415869304326527'],
  ['factorial(3000 + 1/2)', '2.2729819274262976180824412836556004633579457445962e+9132'],
  ['binomial(1/2, 7)', '0.016113281250000000000000000000000000000000000000000'],
  ['binomial(7/3, 1/5)', '1.3331254244650286522359228708498113169927425899542'],
  ['rising(1/3, 5/2)', '0.64373845005949296569963712485546859777316413491492'],
  ['besseli(0, 1/10)', '1.0025015629340956014002105576420542443699753231001'],
  ['besseli(-3, 20)', '34592416.340919618930616772773887033319854913874937'],
  ['besseli(3, -2)', '-0.21273995923985265527235439337593203729175227291569'],
  ['besseli(-5/2, 3)', '1.5688541070744027757871020299885483147611848964269'],
  ['besseli(200, 1)', '7.9004602579409622015497856684237415720433715236106e-436'],
  ['besseli(1, 5000)', '1.6741794413804770485219975311896282751647604413931e+2169'],
  ['lowergamma(3/2, 1)', '0.37894469164098470380394366597039213790868855578084'],
  ['lowergamma(1/3, 70)', '2.6789385347077476336556929409746544562637931308009'],
  ['lowergamma(500, 520)', '1.9895767070822363569205143795973242680734273779071e+1131'],
  ['kummer(1/2, 7/3, -40)', '0.19804194912322261921279029431364192318817757013090'],
  ['kummer(-3/2, 1/3, 5)', '16.367693322351578113565276122991288142908741195515'],
];

it.each(known)('%s holds its known value', (text, decimal) => {
  for (const precision of [2, 30, 90]) expectEnclosure(encloseText(text, precision), around(decimal), precision - 4);
});

const functions: [string, (x: Ball, precision: number) => Ball, (x: number) => number][] = [
  ['exp', expBall, Math.exp],
  ['log', logBall, Math.log],
  ['sqrt', sqrtBall, Math.sqrt],
  ['sin', (x, precision) => sinCosBall(x, precision)[0], Math.sin],
  ['cos', (x, precision) => sinCosBall(x.negate(), precision)[1], Math.cos],
  ['power', (x, precision) => powerBall(x, Ball.exactly(-2.7), precision), (x) => x ** -2.7],
];

describe.each(functions)('%s', (_, onBalls, onDoubles) => {
  const argument = fc
    .integer({ min: 1, max: 2 ** 30 })
    .chain((n) => fc.constantFrom(n / 2 ** 21, n / 2 ** 29, n / 2 ** 60));

  it('is tight at every precision', () => {
    const property = fc.property(argument, fc.integer({ min: 2, max: 120 }), (x, precision) => {
      const truth = onBalls(Ball.exactly(x), 400);
      expect(Math.abs(truth.toNumber() - onDoubles(x))).toBeLessThanOrEqual(1e-13 * Math.abs(onDoubles(x)));
      expectEnclosure(onBalls(Ball.exactly(x), precision), truth, precision - 4);
    });
    fc.assert(property, { seed: 1, numRuns: 80 });
  });

  it('holds the values at all points of a wide ball', () => {
    const property = fc.property(argument, argument, fc.integer({ min: 0, max: 8 }), (x, width, eighths) => {
      const inside = Ball.exactly(x + (width * eighths) / 8);
      expect(onBalls(Ball.between(x, x + width), 60).contains(onBalls(inside, 200))).toBe(true);
    });
    fc.assert(property, { seed: 2, numRuns: 80 });
  });
});

it('meets identities to 2,000 digits', () => {
  const bits = 6700;
  const identities = [
    ['exp(log(7/3))', '7/3'],
    ['4*sin(pi/10)', 'sqrt(5) - 1'],
    ['factorial(1/3)*factorial(-1/3)', '2*pi/(3*sqrt(3))'],
  ];
  for (const [left, right] of identities) {
    const ball = encloseText(left, bits);
    expect(ball.overlaps(encloseText(right, bits)) && ball.accuracy > bits).toBe(true);
  }
  expect(piBall(3).contains(piBall(bits))).toBe(true);
});

it("gives large factorials by Stirling's series", () => {
  for (const n of [100, 1000]) expectEnclosure(gammaBall(Ball.exactly(n + 1), 80), Ball.exactly(factorial(n)), 76);
});

it('stays a bound past the largest exponent', () => {
  const tiny = expBall(Ball.exactly(-1e30), 60);
  expect(tiny.contains(Ball.ZERO) && !tiny.isZero).toBe(true);
  expect(balls(60).subtract(Ball.ONE, tiny).accuracy).toBeGreaterThan(58);
  expect(expBall(Ball.exactly(1e30), 60).isBounded).toBe(false);
});

it.each([
  ['log(3 - pi)', 'logarithm of -0.14'],
  ['sqrt(3 - pi)', 'not a real number'],
  ['sum(factorial(k), k, -2, 0)', 'factorial of -2'],
  ['lowergamma(-1, 2)', 'positive shape'],
  ['kummer(1, 2, 10^9)', 'terms'],
  ['besseli(1, 10^15)', 'terms'],
])('refuses %s', (text, message) => {
  expect(() => encloseText(text, 60)).toThrow(message);
});
