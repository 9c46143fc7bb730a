/** Takes off the quotes that Explorer's "Copy as path", a shell or a chat program puts on. */
export function unquote(text: string): string {
  return /^(?:".*"|'.*'|“.*”)$/s.exec(text.trim())?.[0].slice(1, -1) ?? text;
}
