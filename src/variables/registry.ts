// Everything that a query can ask for, by name.
import type { VariableName } from '../model/query';
import type { Property, Variable } from './random-variable';

export const variables: ReadonlyMap<VariableName, Variable> = new Map<VariableName, Variable>([]);

export const properties: ReadonlyMap<string, Property> = new Map<string, Property>([]);
