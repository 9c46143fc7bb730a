import type { ComponentProps } from 'react';
import { Field, Options } from '../../ui/controls.tsx';
import { StoredPath } from '../../ui/file-link.tsx';
import { Facts } from '../../ui/page.tsx';
import type { Rule, Values } from './rules.ts';

const BASES = { PROJECT: 'The project folder', SCENE: 'The folder of each scene' };
const STATUSES = {
  '': 'Any status',
  MISSING: 'Missing',
  FOUND_ELSEWHERE: 'Found elsewhere',
  OK: 'OK',
  OUTPUT: 'Output',
};

export function RuleFields({ rule, given }: { rule: Rule; given: Values }) {
  const text = (name: string, label: string, more?: Partial<ComponentProps<typeof Field>>) => (
    <Field name={name} label={label} defaultValue={given[name]} required {...more} />
  );
  const optional = (name: string, label: string, placeholder: string) =>
    text(name, label, { required: false, placeholder });
  const choice = (name: string, label: string, options: Record<string, string>) => (
    <div className="field">
      <label>
        <span>{label}</span>
        <select name={name} defaultValue={given[name]}>
          <Options of={options} />
        </select>
      </label>
    </div>
  );

  if (rule === 'move') {
    return (
      <>
        {text('from', 'File')}
        {text('to', 'New path', { hint: 'A path, a new name, or a folder that ends in a slash.' })}
        <label className="toggle">
          <input type="checkbox" name="force" defaultChecked={Boolean(given.force)} />
          Move it even if some users cannot be retargeted, or may be unknown
        </label>
      </>
    );
  }
  if (rule === 'collect') {
    return (
      <>
        {text('scene', 'Scene')}
        {text('to', 'Folder', { hint: 'A new or empty folder inside an indexed one.' })}
      </>
    );
  }
  if (rule === 'setPath') {
    return (
      <>
        <Facts
          of={{
            Scene: <StoredPath path={given.scene ?? ''} />,
            Now: <StoredPath path={given.from ?? ''} />,
          }}
        />
        {text('to', 'New path', { hint: 'The whole path, or a folder that ends in a slash.' })}
      </>
    );
  }
  return (
    <>
      {rule === 'replacePrefix' && (
        <div className="halves">
          {text('from', 'Old prefix', {
            placeholder: 'D:\\Old\\Maps',
            hint: 'Whole folder names, in any letter case.',
          })}
          {text('to', 'New prefix', {
            placeholder: '\\\\nas\\projects\\maps',
            hint: 'A Windows path is written as given.',
          })}
        </div>
      )}
      {rule === 'changeExtension' && (
        <div className="halves">
          {optional('from', 'Old extension', 'Any')}
          {text('to', 'New extension')}
        </div>
      )}
      {rule === 'makeRelative' && choice('base', 'Relative to', BASES)}
      <h3>Limit it to</h3>
      <div className="halves">
        {optional('folder', 'Scenes under', 'All indexed folders')}
        {optional('scene', 'One scene', 'Every scene')}
        {choice('status', 'Status', STATUSES)}
        {optional('type', 'Type', 'Any: Bitmap, XRef, …')}
      </div>
    </>
  );
}
