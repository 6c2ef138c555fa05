import { createInterface } from 'node:readline';
import type { Budget } from '../../exact/budget';
import { SojournError } from '../../exact/errors';
import { parseJson } from '../model/files/json';
import type { Query } from '../model/query';
import type { Answer } from '../output/answer';
import { solve } from '../solve';

function answerLine(line: string, budget: Budget): Answer {
  try {
    return solve(parseJson(line) as Query, budget);
  } catch (error) {
    if (!(error instanceof SojournError)) throw error;
    return { kind: 'error', code: error.code, message: error.message, method: 'reading the query' };
  }
}

/** Answers each line of JSON as it comes. */
export async function run(): Promise<void> {
  for await (const line of createInterface({ input: process.stdin, crlfDelay: Infinity })) {
    if (line.trim()) process.stdout.write(`${JSON.stringify(answerLine(line.trim(), {}))}\n`);
  }
}
