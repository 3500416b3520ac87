import XLSX from '@e965/xlsx';

const MAIN = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
const LINKS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

/** Of texts or bytes, by their names. */
export function zipOf(parts) {
  const zip = XLSX.CFB.utils.cfb_new();
  for (const [name, content] of Object.entries(parts)) XLSX.CFB.utils.cfb_add(zip, name, Buffer.from(content));
  return Buffer.from(XLSX.CFB.write(zip, { fileType: 'zip', type: 'buffer', compression: true }));
}

export const linksTo = (targets) =>
  `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${Object.entries(targets)
    .map(([type, target]) => `<Relationship Id="${type}" Type="${LINKS}/${type}" Target="${target}"/>`)
    .join('')}</Relationships>`;

export const inline = (text) => `<c t="inlineStr"><is><t>${text}</t></is></c>`;

/** A cell in the nth of the workbook's `formats`, counted from 1. */
export const number = (value, format = 0) => `<c s="${format}"><v>${value}</v></c>`;

/** The parts of a workbook of one sheet. A cell that is not XML is a text. */
export function xlsxParts(rows, { formats = [], properties = '', after = '', texts = [] } = {}) {
  const cellOf = (cell) => (cell.startsWith('<') ? cell : inline(cell));
  const codes = formats.map((code, at) => `<numFmt numFmtId="${200 + at}" formatCode='${code}'/>`);
  return {
    '_rels/.rels': linksTo({ officeDocument: 'xl/workbook.xml' }),
    'xl/_rels/workbook.xml.rels': linksTo({ worksheet: 'sheet.xml', styles: 'styles.xml', sharedStrings: 'texts.xml' }),
    'xl/workbook.xml': `<workbook xmlns="${MAIN}" xmlns:r="${LINKS}">${properties}<sheets><sheet name="S" r:id="worksheet"/></sheets></workbook>`,
    'xl/sheet.xml': `<worksheet xmlns="${MAIN}"><sheetData>${rows.map((row) => `<row>${row.map(cellOf).join('')}</row>`).join('')}</sheetData>${after}</worksheet>`,
    'xl/texts.xml': `<sst xmlns="${MAIN}">${texts.map((text) => `<si><t>${text}</t></si>`).join('')}</sst>`,
    'xl/styles.xml': `<styleSheet xmlns="${MAIN}"><numFmts>${codes.join('')}</numFmts><cellXfs><xf/>${formats.map((_, at) => `<xf numFmtId="${200 + at}"/>`).join('')}</cellXfs><dxfs><dxf><numFmt numFmtId="200" formatCode="yyyy"/></dxf></dxfs></styleSheet>`,
  };
}

export const xlsxOf = (rows, options) => zipOf(xlsxParts(rows, options));

/** Of one table's rows, as XML in which `t:`, `o:` and `x:` are the table, office and text namespaces. */
export function odsOf(rows) {
  const spaces = Object.entries({ t: 'table', o: 'office', x: 'text' }).map(
    ([prefix, name]) => `xmlns:${prefix}="urn:oasis:names:tc:opendocument:xmlns:${name}:1.0"`,
  );
  return zipOf({
    mimetype: 'application/vnd.oasis.opendocument.spreadsheet',
    'content.xml': `<o:document-content ${spaces.join(' ')}><o:body><o:spreadsheet><t:table t:name="S">${rows}</t:table></o:spreadsheet></o:body></o:document-content>`,
  });
}

export const odsRow = (cells, attributes = '') =>
  `<t:table-row ${attributes}>${cells.map((cell) => (cell.startsWith('<') ? cell : `<t:table-cell><x:p>${cell}</x:p></t:table-cell>`)).join('')}</t:table-row>`;
