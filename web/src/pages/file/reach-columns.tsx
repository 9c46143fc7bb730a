import { bytes } from '../../format.ts';
import type { ReachRowsFragment } from '../../generated/views.ts';
import { needsFile, statusOf } from '../../ui/absence.ts';
import { Status } from '../../ui/badge.tsx';
import { FileLink } from '../../ui/file-link.tsx';
import type { Column } from '../../ui/table.tsx';

export const reachColumns: Column<ReachRowsFragment['nodes'][number]>[] = [
  {
    title: 'File',
    cell: ({ file, links }) => {
      const status = statusOf(links.at(-1));
      return (
        <span className="row">
          <FileLink file={file} missing={needsFile(status)} />
          {!file.exists && status && !needsFile(status) && <Status of={status} />}
        </span>
      );
    },
  },
  {
    title: 'Through',
    cell: ({ links }) =>
      links.length < 2 ? (
        <span className="muted">{directly(links[0]?.documentReference)}</span>
      ) : (
        <span className="chain">
          {links.slice(1).map(({ from }) => (
            <FileLink key={from.path} file={from} brief />
          ))}
        </span>
      ),
  },
  { title: 'Depth', kind: 'number', cell: ({ depth }) => depth },
  { title: 'Size', kind: 'number', cell: ({ file }) => bytes(file.size) },
];

function directly(path?: { role: string; line: number | null } | null): string {
  if (!path) return 'Direct';
  return `Direct, as ${path.role}${path.line === null ? '' : ` in line ${path.line}`}`;
}
