// The fields that the form can show.
import { answerFlags, questionFlags } from '../cli/flags';
import { ROUTING, STATES, type Fields } from './fields';

export interface Field {
  readonly name: string;
  readonly label: string | Node;
  readonly help?: string;
  readonly placeholder?: string;
  /** Values and their labels make it a menu, and rows a text area. */
  readonly choices?: readonly (readonly [value: string, label: string])[];
  readonly rows?: number;
  readonly suggestions?: readonly string[];
  readonly isWide?: boolean;
}

export const KINDS = Object.entries({
  queue: 'Named queue',
  rates: 'Birth and death rates',
  generator: 'Generator matrix',
  environment: 'Random environment',
  json: 'JSON',
});
const QUEUES = ['M/M/1', 'M/M/s', 'M/M/1/H', 'M/M/s/K', 'M/M/s/s', 'M/M/s+M', 'M/M/inf', 'M/M/1/K/P', 'M/E3/1'];

const catastrophe: Field = { name: 'model.catastrophe', label: 'Catastrophe rate', placeholder: 'none' };

export const modelFields = new Map<string, readonly Field[]>(
  Object.entries({
    queue: [
      {
        name: 'model.queue',
        label: 'Queue',
        suggestions: QUEUES,
        help: 'M/M/servers/room/sources, with +M for reneging',
        isWide: true,
      },
      { name: 'model.join', label: 'Chance of joining', placeholder: '1' },
      catastrophe,
    ],
    rates: [
      { name: 'model.birth', label: 'Birth rate', help: 'in state n, or a list from state 0', isWide: true },
      { name: 'model.death', label: 'Death rate', help: 'in state n, or a list from state 1', isWide: true },
      { name: 'model.capacity', label: 'Highest state', placeholder: 'none' },
      catastrophe,
    ],
    generator: [{ name: 'model.generator', label: 'Generator', rows: 4, help: 'a row on each line' }],
    environment: [
      { name: ROUTING, label: 'Routing', rows: 2, help: 'a row of probabilities on each line' },
      { name: STATES, label: 'States', rows: 3, help: 'on each line: arrival rate, service rate, sojourn law' },
    ],
    json: [{ name: 'model', label: 'Model', rows: 5 }],
  }),
);

/** What a field holds until the user says otherwise. */
export const DEFAULTS = Object.entries({
  'model.queue': 'M/M/1',
  'model.birth': 'lambda',
  'model.death': 'min(n, 2)*mu',
  'model.generator': '-a, a, 0\n0, -b, b\n1, 1, -2',
  [ROUTING]: '0, 1\n1, 0',
  [STATES]: '4, 1, erlang(2, 1)\n1, 2, exponential(3)',
  model: '{"states": 2, "transitions": [[0, 1, "a"], [1, 0, "b"]]}',
});

export const NEEDED_DEFAULTS = new Map(
  Object.entries({ from: '0', to: '2', time: '1', at: '1', steps: '2', epsilon: '0.01' }),
);

export const OPTIONS: readonly Field[] = [
  { name: 'digits', label: 'Digits', placeholder: 'exact, or 10' },
  {
    name: 'as',
    label: 'Answer as',
    choices: [
      ['', 'what fits'],
      ['formula', 'formula'],
      ['exact', 'exact value'],
      ['enclosure', 'enclosure'],
    ],
  },
  { name: 'more', label: 'More keys of the query', rows: 2, placeholder: '{"rho": true}' },
];

export const CLAIM: Field = {
  name: 'claim',
  label: 'Your formula, as text or LaTeX',
  rows: 2,
  help: 'A parameter that has a value is checked at that value only.',
};

export const TOLERANCES: readonly Field[] = [
  { name: 'rtol', label: 'Relative tolerance', placeholder: '1e-9' },
  {
    name: 'asPrinted',
    label: 'A value is right when',
    choices: [
      ['', 'within the tolerance'],
      ['yes', 'rounded or cut from the truth'],
    ],
  },
];

const helps = new Map(Object.entries({ ...questionFlags, ...answerFlags }).map(([key, { help }]) => [key, help]));
export const capitalized = (word: string): string => word[0].toUpperCase() + word.slice(1);

/** Two keys mean something for one kind of model only. */
export function fitsModel(key: string, fields: Fields): boolean {
  if (key === 'given') return fields.get('kind') === 'environment';
  return key !== 'phase' || (fields.get('kind') === 'queue' && /^\s*M\/E/i.test(fields.get('model.queue') ?? ''));
}

export const keyField = (name: string): Field =>
  name === 'discipline'
    ? {
        name,
        label: 'Discipline',
        choices: [
          ['', 'first come, first served'],
          ['lifo', 'last in, first out'],
        ],
        isWide: true,
      }
    : { name, label: capitalized(name), help: helps.get(name) };
