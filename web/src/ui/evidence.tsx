import type { EvidenceRowFragment } from '../generated/views.ts';
import { FileLink } from './file-link.tsx';

/** The server's sentence, with a link to the file that may be the user. */
export function Evidence({ description, by }: EvidenceRowFragment) {
  if (!by) return description;
  const at = description.indexOf(by.path);
  if (at < 0)
    return (
      <>
        {description} <FileLink file={by} brief />
      </>
    );
  return (
    <>
      {description.slice(0, at)}
      <FileLink file={by} brief />
      {description.slice(at + by.path.length)}
    </>
  );
}
