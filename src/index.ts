export type { Budget, Progress } from '../exact/budget';
export { SojournError, type ErrorCode } from '../exact/errors';
export type { ModelInput, Query, Scalar } from './model/query';
export type { Answer, ScalarAnswer } from './output/answer';
export { solve } from './solve';
export type { CheckedRow } from './verify/check-rows';
export { sweep, type SweepQuery, type SweepRow } from './verify/sweep';
export { verify, type Candidate, type Report, type Subject, type Summary, type VerifyOptions } from './verify/verify';
