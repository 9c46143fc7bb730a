import { fileHref, href } from '../../address.ts';
import { bytes, count, moment, pasteablePath, quantity } from '../../format.ts';
import type { FileHeadQuery } from '../../generated/views.ts';
import { needsFile, statusOf } from '../../ui/absence.ts';
import { Badge, Status } from '../../ui/badge.tsx';
import { Copyable } from '../../ui/controls.tsx';
import { Icon, iconOf } from '../../ui/icon.tsx';
import { Facts, useTitle } from '../../ui/page.tsx';
import { Caveats, Notice } from '../../ui/states.tsx';
import { CheckOutButtons } from '../check-outs/check-out-buttons.tsx';
import { VerdictBadge, VerdictNotice } from './verdict.tsx';

export type HeadFile = NonNullable<FileHeadQuery['file']>;

const statusesOf = ({ direct }: HeadFile) => [
  ...new Set(direct.nodes.map(({ links }) => statusOf(links[0]))),
];

export const isMissing = (file: HeadFile) => !file.exists && statusesOf(file).some(needsFile);

export function FileHead({ file }: { file: HeadFile }) {
  useTitle(file.name);
  const { path, exists, indexed } = file;
  const scene = file.__typename === 'Scene' ? file : null;
  return (
    <>
      <header className="file-head">
        {scene?.thumbnail ? (
          <img className="thumbnail" src={scene.thumbnail} alt="The picture saved with the scene" />
        ) : (
          <span className="thumbnail blank">
            <Icon name={isMissing(file) ? 'warning' : iconOf(path)} />
          </span>
        )}
        <div>
          <div className="row">
            <h1>{file.name}</h1>
            {exists ? (
              <VerdictBadge file={file} isScene={scene !== null} />
            ) : (
              <Absence file={file} />
            )}
            {exists && !indexed && <Badge>Outside the indexed folders</Badge>}
            {scene?.readState && scene.readState !== 'COMPLETE' && <Status of={scene.readState} />}
            {scene?.lockFile && (
              <Badge tone="warn" title={scene.lockFile.path}>
                Being edited
              </Badge>
            )}
            {scene && scene.dangling.totalCount > 0 && (
              <a href={fileHref(path, { tab: 'attributes' })}>
                <Badge tone="warn">{quantity(scene.dangling.totalCount, 'dangling bone')}</Badge>
              </a>
            )}
          </div>
          <Copyable text={pasteablePath(path)} />
          <Facts of={factsOf(file)} />
        </div>
        {exists && indexed && (
          <div className="row">
            <CheckOutButtons path={path} holder={file.checkOut?.user} />
            <a className="button" href={href('/retarget', { rule: 'move', from: path })}>
              Move
            </a>
            {scene && (
              <a className="button" href={href('/retarget', { scene: path })}>
                Retarget
              </a>
            )}
          </div>
        )}
      </header>
      {exists && <VerdictNotice key={path} file={file} isScene={scene !== null} />}
      {file.checkOut && (
        <Notice title={`Checked out by ${file.checkOut.user} since ${moment(file.checkOut.since)}`}>
          {file.checkOut.comment}
        </Notice>
      )}
      {scene && exists && !scene.readState && (
        <Notice tone="warn" title="This scene has not been read">
          What it needs is not known.
        </Notice>
      )}
      {!scene && file.coverage && file.coverage !== 'FOLLOWED' && (
        <Notice tone="warn" title="This document could not be followed in full">
          {file.coverage === 'UNREAD'
            ? 'It could not be read, and may use any file.'
            : 'It may need more than is listed. The files whose names were found in it count as possibly used.'}
        </Notice>
      )}
      <Caveats
        of={file.problems}
        title={
          scene?.readState === 'STALE'
            ? 'It cannot be read now. These facts are from the last time that it could'
            : 'Indexing met problems with this file'
        }
      />
    </>
  );
}

function Absence({ file }: { file: HeadFile }) {
  if (isMissing(file)) return <Badge tone="bad">Not found</Badge>;
  return (
    <>
      <Badge>Not on disk</Badge>
      {statusesOf(file).map((status) => status && <Status key={status} of={status} />)}
    </>
  );
}

function factsOf(file: HeadFile) {
  const disk = file.exists && { Size: bytes(file.size), Modified: moment(file.modifiedAt) };
  if (file.__typename === 'Scene') {
    const { maxVersion, renderer, totals, textureBytes, textureCount } = file;
    return {
      '3ds Max': maxVersion,
      Renderer: renderer?.name,
      Faces: totals && count(totals.faces),
      'Textures, with XRefs':
        textureCount > 0 && `${bytes(textureBytes)} in ${quantity(textureCount, 'file')}`,
      ...disk,
    };
  }
  const { image } = file;
  return {
    Format:
      image &&
      [image.format, image.bitDepth && `${image.bitDepth}-bit`, image.alpha && 'alpha']
        .filter(Boolean)
        .join(', '),
    Pixels: image?.width && image.height && `${image.width} × ${image.height}`,
    ...disk,
  };
}
