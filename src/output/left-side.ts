// What was asked: in symbols for the left-hand side of an equation, and in words for a title.
import { asInteger, ONE, symbol } from '../../symbolic/algebra/build';
import type { Expression } from '../../symbolic/algebra/expression';
import { print } from '../../symbolic/syntax/print';
import type { StatisticName, VariableName } from '../model/query';
import type { Question, Start } from '../model/question';
import { escapeLatex } from './latex-text';
import type { Rewriter } from './rewrite';

/** The usual letter of each variable, then those to use when a symbol has taken it. */
const VARIABLES: Readonly<Record<VariableName, { letters: readonly string[]; words: string }>> = {
  passage: { letters: ['T', 'tau', 'X'], words: 'the passage time' },
  'busy-period': { letters: ['B', 'T', 'X'], words: 'the busy period' },
  cycle: { letters: ['C', 'T', 'X'], words: 'the cycle time' },
  wait: { letters: ['W', 'T', 'X'], words: 'the waiting time' },
  state: { letters: ['N', 'X', 'Q'], words: 'the number in the system' },
  stationary: { letters: ['N', 'X', 'Q'], words: 'the stationary number in the system' },
  maximum: { letters: ['M', 'X', 'Q'], words: 'the highest state' },
};

const STATISTICS: Partial<Record<StatisticName, string>> = {
  cdf: 'distribution function',
  sf: 'tail probability',
  pdf: 'density',
  pmf: 'probability mass',
  laplace: 'Laplace transform',
  probability: 'probability of an end',
};

const PROPERTIES = new Map([
  ['generator', 'Q'],
  ['deviation', 'D'],
  ['spectral-gap', '\\operatorname{gap}'],
]);

const spaced = (name: string): string => name.replaceAll('-', ' ');

export class LeftSide {
  private readonly at: Expression | undefined;
  private readonly time: Expression | undefined;

  /** In a table over times and points, `row` picks one of its values. */
  constructor(
    private readonly question: Question,
    private readonly rewriter: Rewriter,
    row = 0,
  ) {
    const count = Math.max(question.points.length, 1);
    this.at = question.points.at(row % count);
    this.time = question.times.at(Math.floor(row / count));
  }

  private show(expression: Expression | undefined, format = 'latex'): string {
    return expression ? print(this.rewriter.rename(expression), format) : '';
  }

  private start(start: Start | undefined): string {
    return start?.kind === 'state'
      ? this.show(start.state)
      : start?.kind === 'stationary'
        ? '\\pi'
        : start
          ? 'p(0)'
          : '';
  }

  latex(): string {
    const { query, from, to } = this.question;
    if (query.variable) return this.statistic(query.variable);
    const name = query.property ?? '';
    const indices = [this.start(from), this.show(to)].filter(Boolean).join(',');
    const letter = PROPERTIES.get(name) ?? `\\text{${escapeLatex(spaced(name))}}`;
    return `${letter}${indices && `_{${indices}}`}${this.time ? `(${this.show(this.time)})` : ''}`;
  }

  private variable(name: VariableName, target = this.question.to): string {
    const { from, level, ahead } = this.question;
    const letter = print(
      symbol(VARIABLES[name].letters.find((each) => !this.rewriter.domains.has(each)) ?? 'Xi'),
      'latex',
    );
    if (name === 'passage') return `${letter}_{${this.start(from)}\\to ${this.show(target)}}`;
    const index = this.show(level ?? ahead);
    return `${letter}${index && `_{${index}}`}${this.time ? `(${this.show(this.time)})` : ''}`;
  }

  private statistic(name: VariableName): string {
    const { query, from, avoid, given, phase } = this.question;
    const [x, at] = [this.variable(name), this.show(this.at)];
    const start = name === 'passage' || !from ? '' : `_{${this.start(from)}}`;
    const arrives = avoid ? `${x}<${this.variable(name, avoid)}` : '';
    const premise = given ? `\\text{environment } ${this.show(given)}` : arrives;
    const of = (inner: string): string => (premise ? `${inner}\\mid ${premise}` : inner);
    const mean = (inner: string): string => `\\mathbb{E}${start}[${of(inner)}]`;
    const chance = (event: string): string =>
      `\\mathbb{P}${start}(${of(phase ? `${event},\\ \\text{phase } ${this.show(phase)}` : event)})`;
    const operator = (title: string): string => `\\operatorname{${title}}${start}(${of(x)})`;
    const point = this.at ?? ONE;
    const base = point.kind === 'symbol' || (asInteger(point) ?? -1) >= 0 ? at : `(${at})`;
    switch (query.statistic) {
      case 'mean':
        return mean(x);
      case 'moment':
        return mean(at === '1' ? x : `${x}^{${at}}`);
      case 'factorial-moment':
        return mean(`${x}^{\\underline{${at}}}`);
      case 'variance':
        return operator('Var');
      case 'skewness':
        return operator('Skew');
      case 'kurtosis':
        return operator('Kurt');
      case 'laplace':
        return mean(`e^{-${base} ${x}}`);
      case 'generating-function':
        return mean(`${base}^{${x}}`);
      case 'pmf':
        return chance(`${x}=${at}`);
      case 'cdf':
        return chance(`${x}\\le ${at}`);
      case 'sf':
        return chance(`${x}>${at}`);
      case 'pdf':
        return `f_{${x}}(${of(at)})`;
      case 'quantile':
        return `F_{${x}}^{-1}(${of(at)})`;
      case 'probability':
        return `\\mathbb{P}(${arrives || `${x}<\\infty`})`;
      default:
        return x;
    }
  }

  /** Such as "M/M/1: the busy period, moment 3". */
  words(): string {
    const { query, from, to, avoid, points, times } = this.question;
    const phrase = (before: string, value: Expression | undefined): string =>
      value ? `${before}${this.show(value, 'text')}` : '';
    const statistic = query.statistic && (STATISTICS[query.statistic] ?? spaced(query.statistic));
    const queue = typeof query.model === 'string' ? query.model : 'queue' in query.model && query.model.queue;
    const text = [
      queue ? `${queue.replace('∞', 'inf')}: ` : '',
      query.variable ? VARIABLES[query.variable].words : spaced(query.property ?? ''),
      query.discipline === 'lifo' ? ' under LIFO' : '',
      phrase(' at time ', times.length === 1 ? this.time : undefined),
      phrase(' from ', from?.kind === 'state' ? from.state : undefined),
      phrase(' to ', to),
      phrase(' avoiding ', avoid),
      statistic ? `, ${statistic}` : '',
      phrase(statistic?.endsWith('moment') ? ' ' : ' at ', points.length === 1 ? this.at : undefined),
    ].join('');
    return text.charAt(0).toUpperCase() + text.slice(1);
  }

  /** The name of an exported function, such as `busy_period_moment`. */
  identifier(): string {
    const { variable, statistic, property } = this.question.query;
    return (variable ? `${variable}_${statistic}` : `chain_${property}`).replace(/[^a-z\d]+/gi, '_');
  }
}
