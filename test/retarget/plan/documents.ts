export function materialX(path: string, attributes = ''): string {
  const input = `<input name="file" type="filename" value="${path}"/>`;
  return `<?xml version="1.0"?>\n<materialx version="1.38"${attributes}>\n<image name="i">${input}</image>\n</materialx>\n`;
}
