import { fileHref } from '../../address.ts';
import { useQuery } from '../../api/use-query.ts';
import { bytes, moment } from '../../format.ts';
import {
  FilesWithVerdictDocument,
  LibraryCaveatsDocument,
  type FilesWithVerdictQuery,
} from '../../generated/views.ts';
import { Evidence } from '../../ui/evidence.tsx';
import { FileLink } from '../../ui/file-link.tsx';
import { Card } from '../../ui/page.tsx';
import { PagedTable } from '../../ui/paged.tsx';
import { Caveats, Empty } from '../../ui/states.tsx';
import type { Column } from '../../ui/table.tsx';

type Row = FilesWithVerdictQuery['assets']['nodes'][number];

const EVIDENCE_SHOWN = 2;

const fileColumn: Column<Row> = { title: 'File', cell: (file) => <FileLink file={file} /> };
const diskColumns: Column<Row>[] = [
  { title: 'Size', kind: 'number', cell: ({ size }) => bytes(size) },
  { title: 'Modified', kind: 'tight', cell: ({ modifiedAt }) => moment(modifiedAt) },
];

export function UnusedFiles() {
  const caveats = useQuery(LibraryCaveatsDocument, {}).data?.summary.caveats ?? [];
  return (
    <>
      <Caveats of={caveats} title="No file is surely unused until this is settled" />
      <Card
        title="Not used"
        lead="Nothing in the indexed folders names them in any way. Scenes elsewhere, and other programs, still may."
      >
        <PagedTable
          query={FilesWithVerdictDocument}
          variables={{ verdict: 'NOT_USED' }}
          select={({ assets }) => assets}
          empty={<Empty title="No file is surely unused" />}
          columns={[fileColumn, ...diskColumns]}
        />
      </Card>
      <Card title="Possibly used" lead="No path leads to them here, but something may use them.">
        <PagedTable
          query={FilesWithVerdictDocument}
          variables={{ verdict: 'POSSIBLY_USED' }}
          select={({ assets }) => assets}
          empty={<Empty icon="check" title="No file is in doubt" />}
          columns={[
            fileColumn,
            { title: 'Evidence', cell: (file) => <Reasons {...file} saidAbove={caveats} /> },
            ...diskColumns,
          ]}
        />
      </Card>
    </>
  );
}

function Reasons({ path, evidence, saidAbove }: Row & { saidAbove: { message: string }[] }) {
  const own = evidence.nodes.filter(
    ({ description }) => !saidAbove.some(({ message }) => message === description),
  );
  if (own.length === 0) return <span className="muted">Nothing that was read names it.</span>;
  return (
    <ul className="evidence">
      {own.slice(0, EVIDENCE_SHOWN).map((each) => (
        <li key={each.description}>
          <Evidence {...each} />
        </li>
      ))}
      {own.length > EVIDENCE_SHOWN && (
        <li>
          <a href={fileHref(path)}>and more</a>
        </li>
      )}
    </ul>
  );
}
