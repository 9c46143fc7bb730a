import { href, oneOf, useAddress } from '../../address.ts';
import { count, years } from '../../format.ts';
import { NeededPluginsDocument, PackageListDocument } from '../../generated/views.ts';
import { Badge } from '../../ui/badge.tsx';
import { Filter } from '../../ui/controls.tsx';
import { FileLink } from '../../ui/file-link.tsx';
import { Card, Page, Tabs } from '../../ui/page.tsx';
import { PagedTable } from '../../ui/paged.tsx';
import { Empty } from '../../ui/states.tsx';
import { Lacking } from './lacking.tsx';

const TABS = { lacking: 'What would be lacking', packages: 'Packages', needed: 'Needed by scenes' };

export function PluginsPage() {
  const tab = oneOf(useAddress().parameters.tab, ['lacking', 'packages', 'needed']);
  const Content = { lacking: Lacking, packages: Packages, needed: Needed }[tab];
  return (
    <Page title="Plug-ins" lead="What scenes need, and what your packages provide.">
      <Tabs
        label="Views of plug-ins"
        tabs={Object.entries(TABS).map(([name, label]) => ({
          label,
          href: href('/plugins', { tab: name }),
          current: name === tab,
        }))}
      />
      <Content />
    </Page>
  );
}

function Packages() {
  return (
    <div className="card">
      <PagedTable
        query={PackageListDocument}
        variables={{}}
        select={({ packages }) => packages}
        empty={
          <Empty icon="plug" title="No packages">
            Index a folder that has PackageContents.xml files.
          </Empty>
        }
        columns={[
          {
            title: 'Package',
            cell: ({ name, version, company }) => (
              <>
                <strong>{name ?? '(no name)'}</strong> {version}
                <small>{company}</small>
              </>
            ),
          },
          { title: 'File', cell: ({ file }) => <FileLink file={file} /> },
          {
            title: '3ds Max',
            kind: 'tight',
            cell: years,
          },
          {
            title: 'Components',
            kind: 'number',
            cell: ({ components }) => count(components.totalCount),
          },
          {
            title: 'State',
            cell: ({ valid, problems, absent }) => (
              <>
                <Badge tone={valid ? 'good' : 'bad'}>{valid ? 'Valid' : 'Invalid'}</Badge>{' '}
                {absent.totalCount > 0 && (
                  <Badge
                    tone="warn"
                    title={absent.nodes.map(({ moduleName }) => moduleName).join('\n')}
                  >
                    {count(absent.totalCount)} not found
                  </Badge>
                )}
                {problems.map(({ message }, index) => (
                  <small key={index}>{message}</small>
                ))}
              </>
            ),
          },
        ]}
      />
    </div>
  );
}

function Needed() {
  return (
    <Card
      title="Plug-ins that scenes need"
      lead="Those of 3ds Max itself too."
      actions={<Filter name="q" label="Filter plug-ins" />}
    >
      <PagedTable
        query={NeededPluginsDocument}
        variables={{ search: useAddress().parameters.q || undefined }}
        select={({ plugins }) => plugins}
        empty={<Empty icon="plug" title="No plug-in matches" />}
        columns={[
          {
            title: 'File',
            cell: ({ fileName }) => <a href={href('/scenes', { plugin: fileName })}>{fileName}</a>,
          },
          { title: 'Description', cell: ({ description }) => description },
          { title: 'Scenes', kind: 'number', cell: ({ scenes }) => count(scenes.totalCount) },
        ]}
      />
    </Card>
  );
}
