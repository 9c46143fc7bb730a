import { href } from '../../address.ts';
import { useQuery } from '../../api/use-query.ts';
import { quantity } from '../../format.ts';
import {
  DocumentPathsDocument,
  MappingAdviceDocument,
  PathCountsDocument,
  type ReferenceStatus,
} from '../../generated/views.ts';
import { Copyable, Filter } from '../../ui/controls.tsx';
import { Card } from '../../ui/page.tsx';
import { PagedTable } from '../../ui/paged.tsx';
import { Failure, Notice } from '../../ui/states.tsx';
import { documentPathColumns } from '../file/document-paths.tsx';
import { PathFolders } from './path-folders.tsx';

const RELINK = href('/retarget', { rule: 'relinkMissing' });

export function MissingFiles() {
  return (
    <>
      <MappingAdvice />
      <Card
        title="Missing files"
        lead="By the folder that the scenes store."
        actions={
          <>
            <Filter name="q" label="Filter paths" />
            <a className="button" href={RELINK}>
              Relink missing files
            </a>
          </>
        }
      >
        <PathFolders filter={{ lacksFiles: true }} none="No scene is known to miss a file itself" />
      </Card>
      <OtherPaths
        status="MISSING"
        title="Missing in documents"
        lead="Paths in MaterialX, USD, OBJ and other files that name files."
      />
      <OtherPaths
        status="INSTALLATION"
        title="Part of a 3ds Max installation"
        lead="Not counted as missing: every workstation has its own copy. Index with --max-folder to check them."
      />
      <OtherPaths
        status="UNDETERMINED"
        title="Cannot be followed here"
        lead="Not counted as missing: they depend on a placeholder, a program's own search, or a share that is away."
      />
      <OtherPaths
        status="NOT_NEEDED"
        title="Not needed"
        lead="Not counted as missing: the scenes load without them."
      />
    </>
  );
}

export function FoundElsewhere() {
  return (
    <>
      <MappingAdvice />
      <Card
        title="Found elsewhere"
        lead="The stored path is wrong. The file loads only because a search finds its name."
        actions={<Filter name="q" label="Filter paths" />}
      >
        <PathFolders filter={{ status: 'FOUND_ELSEWHERE' }} none="No such path was found" />
      </Card>
    </>
  );
}

/** The paths of one status that the list of missing files leaves out; nothing if there are none. */
function OtherPaths({
  status,
  title,
  lead,
}: {
  status: ReferenceStatus;
  title: string;
  lead: string;
}) {
  const answer = useQuery(PathCountsDocument, { status });
  const inScenes = status !== 'MISSING' && Boolean(answer.data?.references.totalCount);
  const inDocuments = Boolean(answer.data?.documentReferences.totalCount);
  if (!inScenes && !inDocuments && !answer.error) return null;
  return (
    <Card title={title} lead={lead}>
      {answer.error && <Failure error={answer.error} retry />}
      {inScenes && <PathFolders filter={{ status }} none="None was found" />}
      {inDocuments && (
        <PagedTable
          query={DocumentPathsDocument}
          variables={{ status }}
          size={10}
          select={({ documentReferences }) => documentReferences}
          empty={null}
          columns={documentPathColumns}
        />
      )}
    </Card>
  );
}

function MappingAdvice() {
  const suggestions = useQuery(MappingAdviceDocument, {}).data?.suggestedMappings ?? [];
  if (suggestions.length === 0) return null;
  return (
    <Notice title="If your workstations have these drives or folders in these places, say so when indexing">
      {suggestions.map(({ mends, mapping }) => (
        <div key={mapping.argument}>
          <code>--map</code> <Copyable text={mapping.argument} /> ({quantity(mends, 'path')})
        </div>
      ))}
      A mapping changes no scene. If the paths are stale on the workstations too,{' '}
      <a href={RELINK}>relink them</a>.
    </Notice>
  );
}
