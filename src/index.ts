export type { Budget, Progress } from '../exact/budget';
export { SojournError, type ErrorCode } from '../exact/errors';
export type { ModelInput, Query, Scalar } from './model/query';
export type { Answer, ScalarAnswer } from './output/answer';
export { solve } from './solve';
