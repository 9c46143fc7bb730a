// `npm run licenses:graphiql`, after a change of GraphiQL. Its package is one built file with no
// notices, so they are gathered from the packages that it is built from.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { licensesOf } from '../../bundle/licenses.ts';
import { fetchPackage, ROOT } from '../npm.ts';

const PAGE = '@graphql-yoga/render-graphiql';
/** The release that the page is built from. */
const SOURCE = ['@graphql-yoga/graphiql', '4.5.0'] as const;
/** The releases whose licences are those that the page's fonts name. */
const FONTS = [
  ['@fontsource/roboto', '5.0.15'],
  ['@fontsource/fira-code', '5.0.18'],
  ['@vscode/codicons', '0.0.36'],
] as const;

const readJson = (...parts: string[]) => JSON.parse(readFileSync(join(...parts), 'utf8'));
const project = join(fetchPackage(...SOURCE), '../../..');
const folders = Object.keys(readJson(project, 'node_modules/.package-lock.json').packages)
  .filter((path) => !/node_modules\/(@types\/|undici-types$|csstype$)/.test(path))
  .map((path) => join(project, path));
const fonts = FONTS.map(([name, version]) => fetchPackage(name, version));

writeFileSync(
  join(import.meta.dirname, 'graphiql-licenses.txt'),
  `${PAGE} ${readJson(ROOT, 'node_modules', PAGE, 'package.json').version}

This is the GraphiQL page. It holds parts of the packages below, though not of each, and not always
of that very version. It also holds the fonts Roboto (copyright 2011 Google Inc.), Fira Code
(copyright 2014-2020 The Fira Code Project Authors) and Codicons (copyright Microsoft Corporation).

${licensesOf([...folders, ...fonts])}`,
);
