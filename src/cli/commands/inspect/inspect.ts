import { ScenetraceError } from '../../../errors.ts';
import { SceneDocument } from '../../generated/operations.ts';
import { defineCommand, EXIT } from '../../session/command.ts';
import { listsOf } from './contents.ts';
import { locateScene } from './locate.ts';
import { sceneTree } from './tree.ts';
import { treeLines } from '../../output/text.ts';

export const inspectCommand = defineCommand<[string]>({
  name: 'inspect',
  description: 'what one scene holds; it need not be indexed',
  args: { '<scene>': 'its path in any spelling, or its name' },
  async run(session, [input], options) {
    const path = await locateScene(session, input, options);
    const { scene } = await session.ask(SceneDocument, { path });
    if (!scene) throw new ScenetraceError('NOT_A_SCENE', `${path} is another program's file.`);
    const lists = await listsOf(session, path);
    session.out.result({
      json: { ...scene, ...lists },
      text: () => treeLines(sceneTree(scene, lists)),
    });
    session.out.caveats('There may be more XRef scenes and textures:', scene.dependencies.caveats);
    return scene.readState === 'UNREADABLE' || scene.readState === 'STALE' ? EXIT.finding : EXIT.ok;
  },
});
