import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { Report } from '../../bench/report.ts';
import { tempFolder } from '../support/temp.ts';

// Each case checks for itself that both sides did the work, and fails the run if not.
it('runs every case at a tiny scale, and leaves nothing behind', { timeout: 300_000 }, async () => {
  const scenes = tempFolder({
    'a.max': buildScene(),
    'b.MAX': buildScene({ compression: 'gzip' }),
  });
  const scratch = tempFolder();
  const { stdout } = await promisify(execFile)(
    process.execPath,
    [
      '--import',
      'tsx',
      'bench/main.ts',
      '--scale',
      '0.001',
      '--rounds',
      '1',
      '--stores',
      'SQLite',
      '--scenes',
      scenes,
    ],
    {
      cwd: join(import.meta.dirname, '../..'),
      env: { ...process.env, TMPDIR: scratch, TEMP: scratch },
    },
  );
  const onShare = stdout.includes('The slow share is left out') ? 0 : 3;
  expect(stdout.match(/\| (met|\*\*missed\*\*) \|$/gm)).toHaveLength(16 + onShare);
  expect(stdout).toContain('Cold index of 2 scenes of the given folder');
  expect(stdout).toContain('Unreadable scenes: 0 for scenetrace, 0 for the baseline.');
  expect(stdout).toMatch(/50 clients .* \| 0 errors/);
  expect(stdout).not.toContain('NaN');
  expect(readdirSync(scenes)).toEqual(['a.max', 'b.MAX']);
  expect(readdirSync(scratch).filter((name) => name.startsWith('scenetrace'))).toEqual([]);
});

it('reports a target as missed when either the time or the memory is over it', () => {
  const report = new Report({ stores: [], scale: 1, rounds: 1 });
  const target = { most: 1.5, bytes: 300e6 };
  report.compare('within', { ms: 15, peakBytes: 299e6 }, ['b', { ms: 10 }], target);
  report.compare('slow', { ms: 16, peakBytes: 1e6 }, ['b', { ms: 10 }], target);
  report.compare('large', { ms: 1, peakBytes: 300e6 }, ['b', { ms: 10 }], target);
  expect(report.markdown().match(/(met|missed)(?=\W+$)/gm)).toEqual(['met', 'missed', 'missed']);
});
