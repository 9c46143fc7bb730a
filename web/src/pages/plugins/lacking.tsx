import { useAddress, wholeNumber } from '../../address.ts';
import { NONE } from '../../format.ts';
import { LackingDocument, type LackingQuery } from '../../generated/views.ts';
import { Badge } from '../../ui/badge.tsx';
import { Choice, Filter } from '../../ui/controls.tsx';
import { FileLink } from '../../ui/file-link.tsx';
import { PagedTable } from '../../ui/paged.tsx';
import { Caveats, Empty } from '../../ui/states.tsx';

const REASONS = {
  THIRD_PARTY: 'Third party',
  DROPPED: 'No longer shipped',
  NOT_YET_SHIPPED: 'Not yet shipped',
};
const OLDEST = 2015;
/** A release is named for the year after the one that it comes out in. */
const NEWEST = new Date().getFullYear() + 1;

export function Lacking() {
  const { year: given, present, packages } = useAddress().parameters;
  const year = wholeNumber(given, OLDEST, NEWEST) ?? NEWEST - 1;
  const years = Array.from({ length: NEWEST - OLDEST + 1 }, (_, index) => OLDEST + index);
  const options = Object.fromEntries(years.map((each) => [each, `3ds Max ${each}`]));
  return (
    <div className="card">
      <div className="toolbar">
        <Choice name="year" label="Release" options={options} standard={String(year)} />
        <Filter name="packages" label="Only the packages in this folder" />
        <Filter name="present" label="Also installed, such as vray*" />
      </div>
      <PagedTable
        query={LackingDocument}
        variables={{
          year,
          packages: packages ? [packages] : undefined,
          present: present?.split(/[\s,]+/).filter(Boolean),
        }}
        select={({ scenesLackingPlugins }) => scenesLackingPlugins}
        above={({ scenesLackingPlugins }) => <Basis {...scenesLackingPlugins} />}
        empty={
          <Empty icon="check" title={`No scene is known to lack a plug-in on 3ds Max ${year}`} />
        }
        columns={[
          { title: 'Scene', cell: ({ scene }) => <FileLink file={scene} /> },
          { title: 'Saved by', kind: 'tight', cell: ({ scene }) => scene.maxVersion ?? NONE },
          {
            title: 'Would lack',
            cell: ({ plugins }) => (
              <ul className="uses">
                {plugins.map(({ fileName, description, reason, classNames }) => (
                  <li key={fileName} title={description ?? undefined}>
                    <strong>{fileName}</strong> <Badge tone="warn">{REASONS[reason]}</Badge>
                    <span className="muted">{classNames.join(', ')}</span>
                  </li>
                ))}
              </ul>
            ),
          },
        ]}
      />
    </div>
  );
}

function Basis({ caveats, loadedPackages }: LackingQuery['scenesLackingPlugins']) {
  const names = loadedPackages.map(({ name, version, file }) =>
    `${name ?? file.path} ${version ?? ''}`.trim(),
  );
  return (
    <>
      <p className="aside">
        {names.length > 0
          ? `With these packages: ${names.join(', ')}.`
          : 'No indexed package loads in this release, so only what ships with it counts.'}
      </p>
      <Caveats of={caveats} />
    </>
  );
}
