import { useState } from 'react';
import { fileHref, useAddress } from '../../address.ts';
import { useLibrary } from '../../api/library.ts';
import { count, folderOf, nameOf, shortPath } from '../../format.ts';
import { Icon, iconOf } from '../../ui/icon.tsx';
import type { Box } from './boxes.ts';
import { GroupPanel } from './group-panel.tsx';
import { BOX, MIDDLE, type Layout } from './layout.ts';
import { Viewport } from './viewport.tsx';

export function Drawing({ layout: { width, height, boxes, arrows } }: { layout: Layout }) {
  const { q = '', ...view } = useAddress().parameters;
  const { folders } = useLibrary();
  const [pointed, setPointed] = useState<string | null>(null);
  const [opened, setOpened] = useState<Box | null>(null);
  const wanted = q.trim().toLowerCase();

  function boxOf({ x, y, ...box }: Layout['boxes'][number]) {
    const { id, files } = box;
    const [file] = files;
    const dim =
      wanted && id !== MIDDLE && !files.some(({ path }) => path.toLowerCase().includes(wanted));
    const shared = {
      style: {
        ...BOX,
        left: x - BOX.width / 2,
        top: y - BOX.height / 2,
        opacity: dim ? 0.45 : undefined,
      },
      onPointerEnter: () => setPointed(id),
      onPointerLeave: () => setPointed(null),
      onFocus: () => setPointed(id),
      onBlur: () => setPointed(null),
    };
    if (file && files.length === 1) {
      const { path, exists, missing } = file;
      const kinds = ['box', missing ? 'absent' : iconOf(path), id === MIDDLE && 'middle'];
      return (
        <a
          key={id}
          {...shared}
          className={kinds.filter(Boolean).join(' ')}
          title={path}
          href={fileHref(path, { ...view, path })}
        >
          <Icon name={missing ? 'warning' : iconOf(path)} />
          <bdi>{nameOf(path)}</bdi>{' '}
          <small>
            {exists
              ? tail(shortPath(folderOf(path), folders))
              : missing
                ? 'Not found'
                : 'Not on disk'}
          </small>
        </a>
      );
    }
    const absent = files.filter(({ missing }) => missing).length;
    return (
      <button
        key={id}
        {...shared}
        className="box many"
        title={`List these files of ${box.folder || 'several places'}`}
        onClick={() => setOpened(box)}
      >
        <Icon name="folder" />
        <bdi>
          {count(files.length)} {box.isRest ? 'more files' : 'files'}
          {absent > 0 && <span className="bad">, {count(absent)} not found</span>}
        </bdi>{' '}
        <small>{tail(shortPath(box.folder, folders)) || 'In several places'}</small>
      </button>
    );
  }

  return (
    <>
      <Viewport width={width} height={height}>
        <svg width={width} height={height} aria-hidden>
          <marker
            id="head"
            viewBox="0 0 8 8"
            refX="8"
            refY="4"
            markerWidth="7"
            markerHeight="7"
            markerUnits="userSpaceOnUse"
            orient="auto"
          >
            <path d="M0 0 8 4 0 8z" />
          </marker>
          {arrows.map(({ from, to, curve, weak, links }) => (
            <path
              key={`${from}\0${to}`}
              className={`arrow${weak ? ' weak' : ''}${pointed === from || pointed === to ? ' pointed' : ''}`}
              d={curve}
              strokeWidth={1.25 + Math.log10(links) / 2}
              markerEnd="url(#head)"
            />
          ))}
        </svg>
        {boxes.map(boxOf)}
      </Viewport>
      {opened && (
        <GroupPanel box={opened} view={view} startsWith={q} onClose={() => setOpened(null)} />
      )}
    </>
  );
}

/** A box is narrow, and the end of a folder's path says most. */
function tail(folder: string): string {
  const parts = folder.split('/');
  return parts.length > 3 ? ['…', ...parts.slice(-2)].join('/') : folder;
}
