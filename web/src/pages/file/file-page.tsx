import type { ReactNode } from 'react';
import { fileHref, href, useAddress } from '../../address.ts';
import { useQuery } from '../../api/use-query.ts';
import { nameOf } from '../../format.ts';
import { FileHeadDocument, LibraryCaveatsDocument } from '../../generated/views.ts';
import { Page, Tabs } from '../../ui/page.tsx';
import { Caveats, Loaded } from '../../ui/states.tsx';
import { GraphView } from '../graph/graph-view.tsx';
import { Attributes } from '../scene/attributes.tsx';
import { Containers } from '../scene/containers.tsx';
import { Objects } from '../scene/objects.tsx';
import { References } from '../scene/references.tsx';
import { XRefs } from '../scene/xrefs.tsx';
import { Components } from './components.tsx';
import { DocumentPaths } from './document-paths.tsx';
import { FileHead, isMissing, type HeadFile } from './file-head.tsx';
import { History } from './history.tsx';
import { Includes } from './includes.tsx';
import { Users } from './users.tsx';

export function FilePage() {
  const { path = '', tab } = useAddress().parameters;
  const answer = useQuery(FileHeadDocument, { path });
  return (
    <Loaded from={answer}>
      {({ file }) => {
        if (!file) return <UnknownFile path={path} />;
        const views = viewsOf(file);
        const current = views.find(({ name }) => name === tab) ?? views[0];
        return (
          <>
            <FileHead file={file} />
            <Tabs
              label="Views of this file"
              tabs={views.map(({ name, label, count }) => ({
                label,
                count,
                href: fileHref(file.path, { tab: name }),
                current: name === current?.name,
              }))}
            />
            <div className="stack" key={current?.name}>
              {current?.content}
            </div>
          </>
        );
      }}
    </Loaded>
  );
}

function viewsOf(file: HeadFile) {
  const { path } = file;
  const view = (name: string, label: string, content: ReactNode, count?: number) => ({
    name,
    label,
    content,
    count,
  });
  const wasRead = file.__typename === 'Scene' && file.readState && file.readState !== 'UNREADABLE';
  const links = [
    view('users', 'Used by', <Users file={file} />, file.impact.totalCount),
    view(
      'graph',
      'Graph',
      <GraphView
        file={{ path, exists: file.exists, missing: isMissing(file) }}
        isScene={file.__typename === 'Scene'}
      />,
    ),
  ];
  const history = view('history', 'History', <History path={path} />);
  if (file.__typename === 'Asset' && file.package) {
    const { totalCount } = file.package.components;
    const components = view('components', 'Components', <Components path={path} />, totalCount);
    return [components, ...links, history];
  }
  const paths = file.documentReferences.totalCount;
  if (paths > 0)
    return [view('paths', 'Paths', <DocumentPaths path={path} />, paths), ...links, history];
  // A scene that was not read has no lists of its own: empty ones would say that it needs nothing.
  if (!wasRead) {
    const { totalCount } = file.includes;
    const includes = view('includes', 'Includes', <Includes path={path} />, totalCount);
    return [...links, ...(totalCount > 0 ? [includes] : []), history];
  }
  return [
    view('references', 'References', <References path={path} />, file.references.totalCount),
    view('xrefs', 'XRefs', <XRefs path={path} />, file.root.xrefCount + file.xrefItems.totalCount),
    ...links,
    view('objects', 'Objects', <Objects path={path} />, file.objects.totalCount),
    view('containers', 'Containers', <Containers path={path} />, file.containers.length),
    view(
      'attributes',
      'Attributes',
      <Attributes path={path} dangling={file.dangling.totalCount} />,
      file.customAttributes.totalCount,
    ),
    history,
  ];
}

function UnknownFile({ path }: { path: string }) {
  const doubts = useQuery(LibraryCaveatsDocument, {});
  const lead = (
    <>
      <code>{path}</code> was in no indexed folder when that was last read, and no scene is known to
      name it.{' '}
      <a href={href('/search', { q: nameOf(path.replaceAll('\\', '/')) })}>Search for its name</a>
    </>
  );
  return (
    <Page title="The index does not know this file" lead={lead}>
      <div className="stack">
        <Loaded from={doubts}>
          {({ summary }) => <Caveats of={summary.caveats} title="A scene may name it after all" />}
        </Loaded>
        <History path={path} />
      </div>
    </Page>
  );
}
