import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, inject, it } from 'vitest';
import { licensesOf } from '../../scripts/bundle/licenses.ts';
import { tempFolder } from '../support/temp.ts';

const read = (name: string) => readFileSync(join(import.meta.dirname, '../..', name), 'utf8');
const packageOf = (name: string, fields: object, files = {}) =>
  tempFolder({ 'package.json': JSON.stringify({ name, version: '1.0.0', ...fields }), ...files });

it('gives each text once, under all the packages that have it', () => {
  const files = { LICENSE: 'Terms', 'ThirdPartyNotices.txt': 'Notices' };
  const folders = ['b', 'a'].map((name) => packageOf(name, { license: 'ISC' }, files));
  expect(licensesOf(folders)).toBe('a 1.0.0 (ISC)\nb 1.0.0 (ISC)\n\nTerms\n\nNotices\n');
});

it('supplies the text for a package that only names the MIT licence', () => {
  const text = licensesOf([packageOf('a', { license: 'MIT', author: { name: 'Ann' } })]);
  expect(text.match(/^Copyright.*/gm)).toEqual(['Copyright (c) Ann']);
  expect(text).toContain('Permission is hereby granted');
});

it('refuses a licence that is not permissive, and any other without its text', () => {
  const elastic = packageOf('a', { license: 'Elastic-2.0' }, { LICENSE: 'Terms' });
  expect(() => licensesOf([elastic])).toThrow('a has the licence Elastic-2.0');
  expect(() => licensesOf([packageOf('b', { license: 'ISC' })])).toThrow('b lacks');
});

it("leaves Apollo's federation internals out of the bundle", () => {
  const bundle = readFileSync(join(dirname(inject('cliBundle')), 'bundle.js'), 'utf8');
  expect(bundle.includes('toSubGraphSchema')).toBe(true);
  expect(bundle.includes('@apollo/federation-internals')).toBe(false);
});

it('has the notices of the GraphiQL that is installed: see `npm run licenses:graphiql`', () => {
  const { name, version } = JSON.parse(
    read('node_modules/@graphql-yoga/render-graphiql/package.json'),
  );
  const lines = read('scripts/package/windows/graphiql-licenses.txt').split('\n');
  expect(lines[0]).toBe(`${name} ${version}`);
  for (const part of ['graphiql', 'monaco-editor', 'react', '@fontsource/roboto'])
    expect(lines.some((line) => line.startsWith(`${part} `))).toBe(true);
});
