import { Fragment } from 'react';
import { fileHref, type Parameters } from '../address.ts';
import { useLibrary } from '../api/library.ts';
import { folderOf, nameOf, shortPath } from '../format.ts';
import type { ReferenceStatus } from '../generated/views.ts';
import { needsFile } from './absence.ts';
import { Icon, iconOf } from './icon.tsx';

/** A longer name may break anywhere, or it would push a table's last columns out of sight. */
const LONG_NAME = 24;

interface Props {
  file: { path: string; exists?: boolean };
  /** False for a file that is not on disk, and that nobody has to fix. */
  missing?: boolean;
  /** Without the icon and the folder. */
  brief?: boolean;
  view?: Parameters;
}

export function FileLink({ file: { path, exists = true }, missing = true, brief, view }: Props) {
  const { folders } = useLibrary();
  const name = nameOf(path);
  const isMissing = missing && !exists;
  const kind = ['file-link', brief && 'brief', !exists && (isMissing ? 'absent' : 'elsewhere')];
  const title = exists ? path : `${path} (${isMissing ? 'not found' : 'not on disk'})`;
  return (
    <a className={kind.filter(Boolean).join(' ')} href={fileHref(path, view)} title={title}>
      {!brief && <Icon name={isMissing ? 'warning' : iconOf(path)} />}
      <span>
        <bdi className={name.length > LONG_NAME ? 'name long' : 'name'}>{name}</bdi>{' '}
        {!brief && <bdi className="folder">{shortPath(folderOf(path), folders)}</bdi>}
      </span>
    </a>
  );
}

/** The file that a path leads to, drawn as missing only if the path's status says so. */
export function TargetLink(props: {
  of: { target: Props['file']; status: ReferenceStatus };
  brief?: boolean;
}) {
  return (
    <FileLink file={props.of.target} missing={needsFile(props.of.status)} brief={props.brief} />
  );
}

/** A path as a scene stores it. */
export function StoredPath({ path }: { path: string }) {
  return <code className="path">{breakable(path)}</code>;
}

/** Lines break after a slash where they can. */
export function breakable(path: string) {
  return path.split(/(?<=[\\/])/).map((part, index) => (
    <Fragment key={index}>
      {part}
      {/[\\/]$/.test(part) && <wbr />}
    </Fragment>
  ));
}
