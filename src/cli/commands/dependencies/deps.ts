import { ScenetraceError } from '../../../errors.ts';
import { quantity } from '../../../text/quantity.ts';
import { defineCommand, EXIT } from '../../session/command.ts';
import { pathArgument } from '../../session/path-argument.ts';
import { reachResult } from './reach-result.ts';
import { reachSource } from './reach-source.ts';
import { absences, reachOptions, type ReachOptions } from './reach.ts';

export const depsCommand = defineCommand<[string], ReachOptions>({
  name: 'deps',
  description: 'all that a scene needs, directly or through xrefs',
  args: { '<scene>': 'its path in any spelling, or its name' },
  options: reachOptions(),
  async run(session, [scene], options) {
    const [path, isDrawn] = [pathArgument(scene), session.out.format === 'text'];
    const source = await reachSource(session);
    const report = await source.reach('dependencies', path, options, { isDrawn });
    if (report.subjects.length === 0)
      throw new ScenetraceError('UNKNOWN_FILE', `The index has no scene ${scene}.`);

    const result = reachResult(report);
    const missing = [...absences(report).values()].filter((word) => word === 'missing').length;
    const verdict = `Known to ${options.shownOnly ? 'show' : 'need'} ${quantity(report.reaches.length, 'file')}; ${missing} missing.`;
    session.out.result({ ...result, text: () => [...result.text(), '', verdict] });
    session.out.caveats('This answer is unsure:', report.caveats);
    return EXIT.ok;
  },
});
