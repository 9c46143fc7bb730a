import { isFileParameter } from '../documents/file-parameter.ts';
import { xmlSyntax, type XmlElement } from '../documents/xml.ts';

export const vrmatSyntax = xmlSyntax(/<(?:vrmat|vismat)[\s>/]/i, (elements) => {
  for (const element of elements) {
    const { content } = element;
    const parameter = content && parameterOfValue(element);
    if (!parameter) continue;
    const role = parameter.attributes.get('name')?.text ?? 'file';
    const isMarked = /file/i.test(parameter.attributes.get('handler')?.text ?? '');
    if (isMarked || isFileParameter(role, content.text)) content.follow({ role });
  }
});

/** For a `<value>`, or an entry of a list in one. */
function parameterOfValue(element: XmlElement | null): XmlElement | null {
  while (element && element.name !== 'value') element = element.parent;
  return element?.parent?.name === 'parameter' ? element.parent : null;
}
