import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { getOperationAST, parse } from 'graphql';

export const root = join(import.meta.dirname, '../..');
export const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
export const textOf = (page: string) => readFileSync(join(root, page), 'utf8');

// The federation page's examples are for the gateway, and its own tests run them.
export const examples = pages
  .filter((page) => page !== 'docs/federation.md')
  .flatMap((page) =>
    [...textOf(page).matchAll(/```graphql\n(.*?)```/gs)].map(([, source], index) => ({
      page,
      number: index + 1,
      source: source!,
    })),
  );

/** Those that run on the sample project as they stand. */
export const queries = examples.filter(({ source }) => {
  const operation = getOperationAST(parse(source));
  return operation?.operation === 'query' && !operation.variableDefinitions?.length;
});
