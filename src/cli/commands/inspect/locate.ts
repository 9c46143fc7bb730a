import { existsSync, statSync } from 'node:fs';
import { KnownSceneDocument } from '../../generated/operations.ts';
import { loneScene } from '../../session/lone-scene.ts';
import { pathArgument } from '../../session/path-argument.ts';
import type { Session, SessionOptions } from '../../session/session.ts';
import { indexOptionsOf } from '../../settings/common.ts';

/** The path by which the session's store knows the scene. One that no index has is read now. */
export async function locateScene(
  session: Session,
  input: string,
  options: SessionOptions,
): Promise<string> {
  const path = pathArgument(input);
  const { scene } = session.hasStore
    ? await session.ask(KnownSceneDocument, { path })
    : { scene: null };
  if (scene?.indexed) {
    const now = statSync(scene.path, { throwIfNoEntry: false });
    if (
      now &&
      (now.size !== scene.size ||
        Math.floor(now.mtimeMs) !== new Date(scene.modifiedAt ?? 0).getTime())
    ) {
      session.out.note(`${scene.path} has changed since it was indexed; run \`scenetrace index\`.`);
    }
    return scene.path;
  }
  // A server's spelling of the path may mean nothing here.
  const isHere = (await session.server()) !== null && existsSync(path);
  const lone = await loneScene(isHere ? path : (scene?.path ?? path), indexOptionsOf(options));
  await session.switchTo(lone.services);
  return lone.path;
}
