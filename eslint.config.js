import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

// Data flows down each list, so an entry may import only from those before it.
const stages = {
  src:
    'errors.ts lazy.ts worker-entry.ts text maxfile formats paths graph ingest analysis retarget ' +
    'resolvers server cli',
  'src/formats/scene': 'facts extract read-scene.ts index.ts',
  'src/graph': 'query model traversal store events history backup',
  'src/ingest': 'resolvers.ts run.ts discover read resolve save pipeline watch',
  'src/analysis': 'files dependencies shown missing usage duplicates plugins checks',
  'src/retarget': 'types.ts refresh.ts disk guards plan archive run index.ts',
  'src/resolvers':
    'core callers dependencies history check-outs objects attributes containers references ' +
    'files indexing retargets clean-up scripts summary plugins scenes xrefs shown checks ' +
    'definitions.ts lazy-schema.ts schema.ts execute.ts',
  'src/cli': 'output settings session commands command-line.ts program.ts main.ts',
};

const zones = Object.entries(stages).flatMap(([folder, names]) => {
  const paths = names.split(' ').map((name) => `./${folder}/${name}`);
  return paths.slice(0, -1).map((target, index) => ({ target, from: paths.slice(index + 1) }));
});

export default defineConfig(
  { ignores: ['dist', '.cache', '.scenetrace', '**/.venv', '**/generated'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    rules: {
      // The type checker does this, and knows the globals.
      'no-undef': 'off',
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ['src/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createNodeResolver()],
    },
    rules: {
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { zones }],
    },
  },
  {
    files: ['test/**'],
    rules: {
      '@typescript-eslint/no-explicit-any': 'off',
      '@typescript-eslint/no-non-null-assertion': 'off',
    },
  },
);
