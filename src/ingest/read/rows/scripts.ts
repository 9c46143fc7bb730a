import { HasScript, Script, type ScriptKind } from '../../../graph/model/contents/attributes.ts';
import { digest } from '../../../text/digest.ts';
import { fold } from '../../../text/fold.ts';
import type { Draft } from './draft.ts';

export const scriptId = (kind: ScriptKind, text: string) => `s${digest(`${kind} ${text}`)}`;

export function addScripts(draft: Draft): void {
  draft.contents.scripts.forEach(({ kind, name, text, objects }, position) => {
    const id = scriptId(kind, text);
    draft.add(Script, { id, kind, text, textKey: fold(text) });
    draft.add(HasScript, {
      fromId: draft.sceneId,
      toId: id,
      position,
      name,
      objectKeys: draft.objectKeys(objects),
    });
  });
}
