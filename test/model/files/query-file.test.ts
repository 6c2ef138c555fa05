import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SojournError } from '../../../exact/errors';
import { parseJson } from '../../../src/model/files/json';
import { readQueryFile } from '../../../src/model/files/query-file';

const modelOf = (name: string, text: string) => readQueryFile(name, Buffer.from(text)).query.model;

describe('JSON', () => {
  test('a number that a double would change comes as text', () => {
    const text = '[0.1, 1.50, 1e2, 0.12345678901234567890123, 9007199254740993, 1e-400, 1e400, "1e400 \\" 2"]';
    expect(parseJson(text)).toEqual([
      0.1,
      1.5,
      100,
      '0.12345678901234567890123',
      '9007199254740993',
      '1e-400',
      '1e400',
      '1e400 " 2',
    ]);
  });

  test('everything else reads as JSON.parse reads it', () => {
    fc.assert(
      fc.property(fc.json(), (text) => void expect(parseJson(text)).toEqual(JSON.parse(text))),
      { seed: 1 },
    );
  });

  test('a file holds a model, a matrix or a query', () => {
    expect(modelOf('a.json', '\uFEFF{"birth": 1, "death": "n"}')).toEqual({ birth: 1, death: 'n' });
    expect(modelOf('a.json', '[[-1, 1], [2, -2]]')).toHaveProperty('generator.1.0', 2);
    expect(readQueryFile('a.json', '{"model": "M/M/1", "at": 2}').query).toEqual({ model: 'M/M/1', at: 2 });
  });
});

describe('a table of rates', () => {
  test.each([
    'n,birth,death\n0,1.5,\n1,a,2\n2,,3',
    'Rates\nState;Birth rate;Death rate\n2;0;3\n0;1,5;0\n1;a;2',
    '# λ μ\n1.5 0\na 2\n0 3',
  ])('%j', (text) => {
    expect(modelOf('a.csv', text)).toEqual({ birth: ['1.5', 'a'], death: ['2', '3'] });
  });

  test('says which rates at the ends it drops', () => {
    expect(readQueryFile('a.csv', 'n,birth,death\n0,1,2\n1,1,2').notes).toHaveLength(2);
  });

  test.each([
    ['birth,death\n1,2\n1,2', 'may be that of state 0 or of state 1'],
    ['n,birth,death\n0,1,0\n2,0,1', 'expected the state 1, not 2'],
    ['n,birth,death\n0,NaN,0\n1,0,1', 'line 2, column 2: "NaN" is not a rate'],
    ['n,birth,death\n0,1,5,0\n1,0,1', 'line 2 has 4 cells'],
  ])('%j is refused', (text, cause) => expect(() => modelOf('a.csv', text)).toThrow(cause));
});

describe('a generator', () => {
  const generator = [
    ['0', '0', '0'],
    ['1', '-1.5', '0.5'],
    ['2', '0', '-2'],
  ];

  test.each([
    '0,0,0\n1,-1.5,0.5\n2,0,-2',
    'Q\n\n0;0;0\n1;-1,5;0,5\n2;0;-2',
    '   0   0   0\n   1  -1.5   0.5\n   2   0  -2',
    '0,1,2\n0,0,0\n1,-1.5,0.5\n2,0,-2',
    ',0,1,2\n0,0,0,0\n1,1,-1.5,0.5\n2,2,0,-2',
    '"","V1","V2","V3"\n"1",0,0,0\n"2",1,-1.5,0.5\n"3",2,0,-2',
    'state,off,up,slow\noff,0,0,0\nup,1,-1.5,0.5\nslow,2,0,-2',
  ])('%j', (text) => expect(modelOf('a.csv', text)).toEqual({ generator }));

  test('may have the symbols that head a table of rates', () => {
    expect(modelOf('a.csv', '-lambda,lambda,0\nmu,-mu - lambda,lambda\n0,mu,-mu')).toHaveProperty(
      'generator.1.1',
      '-mu - lambda',
    );
  });

  test.each(['-1,1,0\n1,-1,0', '-1,1\n1,-2,1\n0,1,-1', '-1,1,0\n1,-2\n0,1,-1'])('%j is refused', (text) => {
    expect(() => modelOf('a.csv', text)).toThrow(SojournError);
  });

  test('may be a list of transitions', () => {
    expect(modelOf('a.csv', 'from,to,rate\n0,2,1.5')).toEqual({ states: 3, transitions: [[0, 2, '1.5']] });
  });
});

describe('PRISM', () => {
  const state = fc.nat(4);
  const rate = fc.double({ min: 0, noNaN: true, noDefaultInfinity: true }).map(String);
  const transitions = fc.array(fc.tuple(state, state, rate));
  const write = (list: [number, number, string][]) =>
    [
      '# Transitions (CTMC)',
      `5 ${list.length}`,
      ...list.map((line, index) => line.join(' ') + (index % 2 ? ' go' : '')),
    ].join('\r\n');

  test('gives back the transitions that were written', () => {
    const property = fc.property(transitions, (list) => {
      expect(modelOf('a.TRA', write(list))).toEqual({ states: 5, transitions: list });
    });
    fc.assert(property, { seed: 2 });
  });

  test('any damage gives a model within its states, or a typed error', () => {
    const junk = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.constantFrom('-', '\n', ' 7', 'e999999999', '9'.repeat(400), '/0', '\0'),
    );
    const property = fc.property(transitions, fc.nat(), fc.nat(6), junk, (list, place, cut, inserted) => {
      const text = write(list);
      const at = place % text.length;
      let model: any;
      try {
        model = modelOf('a.tra', text.slice(0, at) + inserted + text.slice(at + cut));
      } catch (error) {
        return error instanceof SojournError;
      }
      return model.transitions.every(
        ([from, to, rate]: any) => from < model.states && to < model.states && !rate.startsWith('-'),
      );
    });
    fc.assert(property, { seed: 3, numRuns: 2000 });
  });

  test.each([
    ['2 2\n0 1 1', 'announces 2 transitions, but 1 follow'],
    ['2 1\n0 2 1', 'line 2: "2" is not one of the states 0 to 1'],
    ['2 1\n0 1 -1', 'the rate "-1"'],
    ['2 1 1\n0 0 1 1', 'continuous-time'],
    ['99999999999 0', 'past the limit'],
  ])('%j is refused', (text, cause) => expect(() => modelOf('a.tra', text)).toThrow(cause));
});
