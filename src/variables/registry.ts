// Everything that a query can ask for, by name.
import { invalidInput } from '../../exact/errors';
import type { VariableName } from '../model/query';
import { classification, ergodicDegree } from './classification';
import { environmentVariable } from './environment';
import { busyPeriod, passage, passageAsymptotics, passagePolynomials } from './passage';
import { cycle } from './passage/cycle';
import type { Property, Variable } from './random-variable';
import { stationary } from './stationary';
import { structureProperties } from './structure';
import { maximum, state } from './transient';
import { transitionTransform } from './transient-formulas/transform';
import { terms } from './transient/terms';
import { wait } from './wait';
import { arrival } from './wait/fate';

const steadyState: Variable = {
  ...stationary,
  takes: [...(stationary.takes ?? []), 'given'],
  create(question) {
    const [isEnvironment, { given, phase }] = [question.chain.kind === 'environment', question];
    if (given && !isEnvironment) throw invalidInput('given needs a model with a random environment', 'given');
    return isEnvironment && !phase ? [environmentVariable(question)] : stationary.create(question);
  },
};

export const variables: ReadonlyMap<VariableName, Variable> = new Map<VariableName, Variable>([
  ['passage', passage],
  ['busy-period', busyPeriod],
  ['cycle', cycle],
  ['wait', wait],
  ['state', state],
  ['stationary', steadyState],
  ['maximum', maximum],
]);

export const properties: ReadonlyMap<string, Property> = new Map<string, Property>([
  ['classification', classification],
  ['ergodic-degree', ergodicDegree],
  ['arrival', arrival],
  ['passage-polynomials', passagePolynomials],
  ['passage-asymptotics', passageAsymptotics],
  ['transition-transform', transitionTransform],
  ['terms', terms],
  ...structureProperties,
]);
