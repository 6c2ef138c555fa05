// A query as the texts of the form's fields, and back. A field is named as errors name it, such as `model.birth`.
import { invalidInput, SojournError } from '../../exact/errors';
import { normalizeName } from '../../symbolic/syntax/names';
import { questionFlags } from '../cli/flags';
import { parseJson } from '../model/files/json';
import { splitList } from '../model/grid';
import type { ModelInput, Query } from '../model/query';

export type Fields = ReadonlyMap<string, string>;

type Entry = readonly [name: string, value: unknown];

export const ROUTING = 'model.environment.routing';
export const STATES = 'model.environment.states';

/** The keys that have a field of their own. All others go in `more`, as JSON. */
const KEYS = [...Object.keys(questionFlags), 'statistic', 'digits', 'as', 'form', 'claim'];

/** Here a list means one value, not a table. */
const LISTS = ['model.birth', 'model.death', 'from', 'restart'];

const items = (text: string): string[] => splitList(text).map((item) => item.trim());

/** A row's entries are parted by commas, or by spaces when it has no commas. */
const matrixOf = (text: string): string[][] =>
  text
    .split(/[;\n]/)
    .flatMap((line) => (line.trim() ? [line.includes(',') ? items(line) : line.trim().split(/\s+/)] : []));

const matrixText = (rows: readonly (readonly unknown[])[]): string => rows.map((row) => row.join(', ')).join('\n');

function valueOf(fields: Fields, name: string): string | string[] | number | undefined {
  const text = fields.get(name)?.trim();
  if (!text) return undefined;
  if (name === 'digits' && /^\d+$/.test(text)) return Number(text);
  if (!LISTS.includes(name)) return text;
  const bracketed = /^\[(.*)\]$/.exec(text)?.[1];
  return bracketed !== undefined || items(text).length > 1 ? items(bracketed ?? text).filter(Boolean) : text;
}

const textOf = ([name, value]: Entry): string =>
  !Array.isArray(value)
    ? `${value}`
    : value.length < 2 && LISTS.includes(name)
      ? `[${value.join()}]`
      : value.join(', ');

const valuesOf = (fields: Fields, keys: readonly string[], prefix = ''): object =>
  Object.fromEntries(
    keys.map((key) => [key, valueOf(fields, prefix + key)]).filter(([, value]) => value !== undefined),
  );

function jsonOf(fields: Fields, name: string): unknown {
  try {
    return parseJson(fields.get(name)?.trim() || '{}');
  } catch (error) {
    throw error instanceof SojournError ? invalidInput(error.message, name) : error;
  }
}

function statesOf(text: string): object[] {
  return matrixOf(text).map(([arrival, service, sojourn, extra], state) => {
    if (sojourn !== undefined && extra === undefined) return { arrival, service, sojourn };
    throw invalidInput(
      `state ${state} needs an arrival rate, a service rate and a sojourn law, parted by commas`,
      STATES,
    );
  });
}

function modelOf(fields: Fields): unknown {
  const text = (name: string): string => fields.get(name) ?? '';
  switch (fields.get('kind')) {
    case 'queue': {
      const [queue, more] = [text('model.queue').trim(), valuesOf(fields, ['join', 'catastrophe'], 'model.')];
      return Object.keys(more).length > 0 ? { queue, ...more } : queue;
    }
    case 'rates':
      return { birth: '', death: '', ...valuesOf(fields, ['birth', 'death', 'capacity', 'catastrophe'], 'model.') };
    case 'generator':
      return { generator: matrixOf(text('model.generator')) };
    case 'environment':
      return { environment: { routing: matrixOf(text(ROUTING)), states: statesOf(text(STATES)) } };
    default:
      return jsonOf(fields, 'model');
  }
}

/** `solve` checks the values. */
export function toQuery(fields: Fields): Query {
  const names = [...fields.keys()].flatMap((name) => /^set\.(.+)/s.exec(name)?.[1] ?? []);
  const subject = { [fields.has('statistic') ? 'variable' : 'property']: fields.get('subject') };
  const asked = { model: modelOf(fields), set: valuesOf(fields, names, 'set.'), ...subject, ...valuesOf(fields, KEYS) };
  return Object.assign({}, jsonOf(fields, 'more'), asked) as Query;
}

function modelEntries(model: ModelInput): Entry[] {
  const own = Object.entries(typeof model === 'string' ? { queue: model } : model).map(([key, value]): Entry => [
    `model.${key}`,
    value,
  ]);
  if (typeof model === 'string' || 'queue' in model) return [['kind', 'queue'], ...own];
  if ('birth' in model) return [['kind', 'rates'], ...own];
  if ('generator' in model)
    return [
      ['kind', 'generator'],
      ['model.generator', matrixText(model.generator)],
    ];
  if ('transitions' in model)
    return [
      ['kind', 'json'],
      ['model', JSON.stringify(model)],
    ];
  const { routing, states } = model.environment;
  const lines = states.map(({ arrival, service, sojourn }) => [arrival, service, sojourn]);
  return [
    ['kind', 'environment'],
    [ROUTING, matrixText(routing)],
    [STATES, matrixText(lines)],
  ];
}

export function toFields({ model, set = {}, variable, property, ...rest }: Query): Fields {
  const keys = Object.entries(rest).filter(([, value]) => value !== undefined);
  const more = keys.filter(([key]) => !KEYS.includes(key));
  const entries: Entry[] = [
    ...modelEntries(model),
    ...Object.entries(set).map(([name, value]): Entry => [`set.${normalizeName(name)}`, value]),
    ['subject', variable ?? property ?? ''],
    ...keys.filter(([key]) => KEYS.includes(key)),
    ['more', more.length > 0 ? JSON.stringify(Object.fromEntries(more)) : ''],
  ];
  return new Map(entries.map((entry) => [entry[0], textOf(entry)]));
}
