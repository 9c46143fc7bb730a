import { useEffect, useRef, useState, type KeyboardEvent } from 'react';
import { fileHref, go, href } from '../address.ts';
import { client } from '../api/client.ts';
import { useLoad } from '../api/use-query.ts';
import { quantity } from '../format.ts';
import { SuggestionsDocument } from '../generated/views.ts';
import { isKnownMissing } from '../ui/absence.ts';
import { FileLink } from '../ui/file-link.tsx';
import { Icon } from '../ui/icon.tsx';

const TYPING_PAUSE_MS = 120;

export function QuickSearch() {
  const input = useRef<HTMLInputElement>(null);
  const [text, setText] = useState('');
  const [chosen, setChosen] = useState(-1);
  const search = text.trim();
  const { data, error, outdated } = useLoad(search, async (signal) => {
    if (!search) return null;
    await new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE_MS));
    return (await client.request(SuggestionsDocument, { search }, { signal })).files;
  });
  const files = data?.nodes ?? [];
  const everything = href('/search', { q: search });

  useEffect(() => {
    function focusOnShortcut(event: globalThis.KeyboardEvent) {
      const typing = (event.target as Element).matches('input, select, textarea');
      const withControl = event.ctrlKey || event.metaKey;
      if (withControl ? event.key !== 'k' : event.key !== '/' || typing) return;
      event.preventDefault();
      input.current?.focus();
    }
    addEventListener('keydown', focusOnShortcut);
    return () => removeEventListener('keydown', focusOnShortcut);
  }, []);

  function type(value: string) {
    setText(value);
    setChosen(-1);
  }

  function open(target: string) {
    go(target);
    type('');
    document.querySelector('main')?.focus();
  }

  function onKeyDown(event: KeyboardEvent) {
    const file = files[chosen];
    if (event.nativeEvent.isComposing) return;
    if (event.key === 'ArrowDown') setChosen(Math.min(files.length - 1, chosen + 1));
    else if (event.key === 'ArrowUp') setChosen(Math.max(-1, chosen - 1));
    else if (event.key === 'Enter') open(file ? fileHref(file.path) : everything);
    else if (event.key === 'Escape') type('');
    else return;
    event.preventDefault();
  }

  return (
    <search className="quick-search">
      <label className="filter">
        <Icon name="search" />
        <input
          ref={input}
          role="combobox"
          aria-label="Find a file"
          aria-expanded={search !== ''}
          aria-controls="suggestions"
          aria-activedescendant={chosen < 0 ? undefined : `suggestion-${chosen}`}
          placeholder="Find a file by any part of its name"
          spellCheck={false}
          value={text}
          onChange={({ target }) => type(target.value)}
          onKeyDown={onKeyDown}
        />
        <kbd>/</kbd>
      </label>
      {search && (
        <div className="suggestions" onMouseDown={(event) => event.preventDefault()}>
          <ul id="suggestions" role="listbox" aria-busy={outdated}>
            {files.map((file, index) => (
              <li
                key={file.path}
                id={`suggestion-${index}`}
                role="option"
                aria-selected={index === chosen}
                onClick={() => open(fileHref(file.path))}
              >
                <FileLink file={file} missing={isKnownMissing(file)} />
              </li>
            ))}
          </ul>
          <a href={everything} onClick={() => open(everything)}>
            {error?.message ?? (data ? quantity(data.totalCount, 'file') : 'Searching…')}
            <span>
              <kbd>Enter</kbd> all results, with objects and stored paths
            </span>
          </a>
        </div>
      )}
    </search>
  );
}
