import { invalidInput } from '../../../exact/errors';
import type { ModelInput, Query } from '../query';
import { parseJson } from './json';
import { readPrism } from './prism';
import { readRateTable } from './rate-tables';
import { type Content, readText } from './text';

export interface QueryFile {
  /** The model, and whatever else of a query the file gives. `solve` checks it. */
  readonly query: Query;
  readonly notes: readonly string[];
}

function fromJson(data: unknown): Query {
  if (Array.isArray(data)) return { model: { generator: data } };
  if (typeof data !== 'object' || data === null) throw invalidInput('expected a JSON object with a model or a query');
  return 'model' in data ? (data as Query) : { model: data as ModelInput };
}

/** Reads a JSON model or query, PRISM's `.tra`, a table of rates or a generator. */
export function readQueryFile(name: string, content: Content): QueryFile {
  const text = readText(content);
  if (/\.json$/i.test(name) || /^\s*[{[]/.test(text)) return { query: fromJson(parseJson(text)), notes: [] };
  if (/\.tra$/i.test(name)) return { query: { model: readPrism(text) }, notes: [] };
  const { model, notes } = readRateTable(text);
  return { query: { model }, notes };
}
