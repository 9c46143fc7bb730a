import { useState } from 'react';
import type { Parameters } from '../../address.ts';
import { quantity } from '../../format.ts';
import { Field } from '../../ui/controls.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { FileLink } from '../../ui/file-link.tsx';
import { Pager } from '../../ui/paged.tsx';
import { Empty } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import type { Box } from './boxes.ts';

const PAGE = 50;

/** The files behind one box of the graph. */
export function GroupPanel(props: {
  box: Box;
  view: Parameters;
  startsWith: string;
  onClose(): void;
}) {
  const { box, view, onClose } = props;
  const [filter, setFilter] = useState(props.startsWith);
  const [start, setStart] = useState(0);
  const files = box.files.filter(({ path }) =>
    path.toLowerCase().includes(filter.trim().toLowerCase()),
  );
  const rows = files.slice(start, start + PAGE);
  return (
    <Dialog
      side
      title={`${quantity(box.files.length, 'file')} at depth ${box.files[0]?.depth}`}
      onClose={onClose}
    >
      <div className="stack">
        <Field
          label="Filter"
          type="search"
          value={filter}
          onChange={({ target }) => {
            setFilter(target.value);
            setStart(0);
          }}
        />
        <div className="card">
          {files.length === 0 ? (
            <Empty title="No file of this group matches" />
          ) : (
            <Table
              rows={rows}
              columns={[
                {
                  title: 'File',
                  cell: (file) => (
                    <FileLink
                      file={file}
                      missing={file.missing}
                      view={{ ...view, path: file.path }}
                    />
                  ),
                },
              ]}
            />
          )}
          {files.length > PAGE && (
            <Pager
              start={start}
              shown={rows.length}
              total={files.length}
              back={start > 0 && (() => setStart(start - PAGE))}
              on={start + PAGE < files.length && (() => setStart(start + PAGE))}
            />
          )}
        </div>
      </div>
    </Dialog>
  );
}
