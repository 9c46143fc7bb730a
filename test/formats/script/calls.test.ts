import fc from 'fast-check';
import { expect, it } from 'vitest';
import { findCalls } from '../../../src/formats/script/calls.ts';

const paths = (text: string) => findCalls(text, 100).calls.map(({ storedPath }) => storedPath);

it.each<[string, (string | null)[]]>([
  ['fileIn "a.ms"', ['a.ms']],
  ['FILEIN"a.ms" quiet:true; Include "b.ms"', ['a.ms', 'b.ms']],
  ['fileIn ( (\n"a.ms" -- why\n) )', ['a.ms']],
  ['try (::fileIn /* c */ \\ -- more\n "a.ms") catch ()', ['a.ms']],
  [String.raw`fileIn @"C:\new\"; fileIn "lib\\a\%.ms"`, ['C:\\new\\', 'lib\\a%.ms']],
  [String.raw`fileIn "lib\util\xa9.ms"`, ['lib\\util©.ms']],
  ['-- fileIn "a.ms"\n/* include "b.ms"\n*/', []],
  [String.raw`s = "-- \" /*"; fileIn "a--b.ms"`, ['a--b.ms']],
  ['select $dummy/*\nfileIn "a.ms" -- */', ['a.ms']],
  ['n = $\'say "hi\'\nfileIn "a.ms"', ['a.ms']],
  ['myFileIn "a"; x.include "b"; f #include "c"; f include:"d"; fn fileIn p = p', []],
  ['if include then print "a"', []],
  ['fileIn\n"a.ms"', []],
  [
    'fileIn (dir + "a.ms"); fileIn ("a" + b); fileIn p; fileIn "lib/" + name',
    [null, null, null, null],
  ],
  [String.raw`execute "fileIn \"a.ms\""`, [null]],
])('reads %j', (text, expected) => {
  expect(paths(text)).toEqual(expected);
});

it('counts lines through strings and comments', () => {
  expect(findCalls('"a\nb" /*\n*/ \\\n fileIn "a.ms"', 9).calls).toMatchObject([
    { line: 4, source: 'fileIn "a.ms"' },
  ]);
});

it('keeps an escape as written where it would give a control character', () => {
  expect(findCalls(String.raw`fileIn "lib\tools.ms"`, 9).calls).toMatchObject([
    { storedPath: 'lib\\tools.ms', strayEscape: true },
  ]);
});

it('takes no shortened path from text that is cut off anywhere', () => {
  const text = 'fileIn "one.ms"\n/* note */\ninclude (@"two.ms")';
  for (let end = 0; end <= text.length; end++) {
    const literal = paths(text.slice(0, end)).filter((path) => path !== null);
    expect(literal).toEqual(['one.ms', 'two.ms'].slice(0, literal.length));
  }
  expect(findCalls(text.slice(0, 20), 9).cutAt).toBe(2);
});

it('finds a call whatever a comment or a string before it holds', () => {
  const noise = fc.string({ unit: fc.constantFrom(...'"\\-/*@$\'#(\n a') });
  fc.assert(
    fc.property(noise, (text) => {
      const before = [
        `/* ${text.replaceAll('*/', '* /')} */`,
        `-- ${text.replaceAll('\n', '')}`,
        `@"${text.replaceAll('"', '')}"`,
        JSON.stringify(text),
      ];
      expect(paths(`${before.join('\n')}\nfileIn "a.ms"`)).toEqual(['a.ms']);
    }),
    { seed: 8, numRuns: 300 },
  );
});
