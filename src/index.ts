export type { Budget, Progress } from '../exact/budget';
export { SojournError, type ErrorCode } from '../exact/errors';
export {
  birthDeath,
  markovChain,
  model,
  queue,
  randomEnvironment,
  type Count,
  type Model,
  type PropertyName,
  type Time,
} from './fluent';
export type { ModelInput, Query, Scalar } from './model/query';
export type { Answer, ScalarAnswer } from './output/answer';
export type { Result } from './result';
export { solve } from './solve';
export type { CheckedRow } from './verify/check-rows';
export { sweep, type SweepQuery, type SweepRow } from './verify/sweep';
export { verify, type Report, type VerifyOptions } from './verify/verify';
