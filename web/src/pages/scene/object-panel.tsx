import { adjust } from '../../address.ts';
import { useQuery } from '../../api/use-query.ts';
import { count } from '../../format.ts';
import { ObjectDetailsDocument, type FileRefFragment } from '../../generated/views.ts';
import { needsFile } from '../../ui/absence.ts';
import { Dialog } from '../../ui/dialog.tsx';
import { FileLink } from '../../ui/file-link.tsx';
import { ObjectLink, ObjectLinks } from '../../ui/object-links.tsx';
import { Facts } from '../../ui/page.tsx';
import { Empty, Loaded } from '../../ui/states.tsx';
import { Parameters } from './attributes.tsx';

export function ObjectPanel({ scene, id }: { scene: string; id: string }) {
  const answer = useQuery(ObjectDetailsDocument, { id });
  const object = answer.data?.node?.__typename === 'SceneObject' ? answer.data.node : null;
  return (
    <Dialog side title={object?.name ?? 'Object'} onClose={() => adjust({ object: null })}>
      <Loaded from={answer}>
        {() => {
          if (!object)
            return (
              <Empty title="This object is not known">
                Its address lasts until the scene is saved again.
              </Empty>
            );
          const {
            parent,
            children,
            bones,
            references,
            takenBy,
            customAttributes,
            userPropertyText,
          } = object;
          return (
            <Facts
              stacked
              of={{
                Class: object.className,
                Layer: object.layer,
                Material: object.material?.name,
                Modifiers: object.modifiers.map(({ name }) => name).join(', '),
                Parent: parent && <ObjectLink scene={scene} object={parent} />,
                Children: children.totalCount > 0 && (
                  <ObjectLinks scene={scene} objects={children} />
                ),
                Bones: bones.length > 0 && (
                  <ObjectLinks scene={scene} objects={{ nodes: bones, totalCount: bones.length }} />
                ),
                Files: filesOf(
                  references.nodes.map(({ target, status }) => ({
                    ...target,
                    missing: needsFile(status),
                  })),
                  references.totalCount,
                ),
                'XRefed by': filesOf(
                  takenBy.nodes.map((item) => item.scene),
                  takenBy.totalCount,
                ),
                'User properties': userPropertyText && <pre>{userPropertyText}</pre>,
                Attributes:
                  customAttributes.length > 0 &&
                  customAttributes.map((attribute, index) => (
                    <div key={index}>
                      <strong>{attribute.definition.name}</strong>
                      <Parameters {...attribute} />
                    </div>
                  )),
              }}
            />
          );
        }}
      </Loaded>
    </Dialog>
  );
}

function filesOf(files: (FileRefFragment & { missing?: boolean })[], total: number) {
  if (total === 0) return null;
  const distinct = new Map(files.map((file) => [file.path, file]));
  return (
    <ul>
      {[...distinct.values()].map((file) => (
        <li key={file.path}>
          <FileLink file={file} missing={file.missing} />
        </li>
      ))}
      {total > files.length && <li className="muted">and {count(total - files.length)} more</li>}
    </ul>
  );
}
