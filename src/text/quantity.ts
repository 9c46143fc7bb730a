export function quantity(count: number, noun: string): string {
  // `toLocaleString` takes 20 ms to start, which a quick command would feel.
  const figure = String(count).replace(/\B(?=(\d{3})+\b)/g, ',');
  return `${figure} ${noun}${count === 1 ? '' : 's'}`;
}
