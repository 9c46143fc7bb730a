import { adjust, oneOf, useAddress } from '../../address.ts';
import { bytes, moment } from '../../format.ts';
import type { ListedFileFragment } from '../../generated/views.ts';
import { isKnownMissing } from '../../ui/absence.ts';
import { Badge } from '../../ui/badge.tsx';
import { Choice } from '../../ui/controls.tsx';
import { FileLink } from '../../ui/file-link.tsx';
import { Icon } from '../../ui/icon.tsx';
import type { Column } from '../../ui/table.tsx';

export const orderOf = (text: string | undefined) => oneOf(text, ['PATH', 'LARGEST', 'NEWEST']);

export function OrderChoice() {
  const options = { PATH: 'By path', LARGEST: 'Largest first', NEWEST: 'Newest first' };
  return <Choice name="order" label="Order" options={options} />;
}

/** A filter that came with the address, and the way to drop it. */
export function Narrowing({ name, label }: { name: string; label: string }) {
  const value = useAddress().parameters[name];
  if (!value) return null;
  return (
    <button title="Remove this filter" onClick={() => adjust({ [name]: null })}>
      {label} {value} <Icon name="close" />
    </button>
  );
}

export const fileColumn: Column<ListedFileFragment> = {
  title: 'File',
  cell: (file) => (
    <span className="row">
      <FileLink file={file} missing={isKnownMissing(file)} />
      {!file.exists &&
        (isKnownMissing(file) ? <Badge tone="bad">Not found</Badge> : <Badge>Not on disk</Badge>)}
      {file.checkOut && <Badge tone="info">Checked out by {file.checkOut.user}</Badge>}
    </span>
  ),
};

export const diskColumns: Column<ListedFileFragment>[] = [
  { title: 'Size', kind: 'number', cell: ({ size }) => bytes(size) },
  { title: 'Modified', kind: 'tight', cell: ({ modifiedAt }) => moment(modifiedAt) },
];
