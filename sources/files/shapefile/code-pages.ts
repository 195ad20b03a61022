import {describe} from '../../../src/describe.ts';

/** The upper halves of the DOS code pages, which TextDecoder lacks. */
const DOS: Partial<Record<string, string>> = {
  cp437:
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0',
  cp850:
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0',
  cp852:
    'ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐└┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\xad˝˛ˇ˘§÷¸°¨˙űŘř■\xa0'
};

/** By Windows's number, where TextDecoder does not take `windows-` and that. */
// prettier-ignore
const LABELS: Partial<Record<number, string>> = {
  437: 'cp437', 850: 'cp850', 852: 'cp852', 866: 'ibm866', 932: 'shift_jis', 936: 'gbk', 949: 'euc-kr',
  950: 'big5', 65001: 'utf-8'
};

/** The code pages of a table's language driver. 87 means whichever the writer's Windows had. */
// prettier-ignore
const DRIVERS: Partial<Record<number, number>> = {
  1: 437, 2: 850, 3: 1252, 9: 437, 10: 850, 11: 437, 13: 437, 14: 850, 15: 437, 16: 850, 17: 437,
  18: 850, 19: 932, 20: 850, 21: 437, 22: 850, 24: 437, 25: 437, 26: 850, 27: 437, 29: 850, 31: 852,
  34: 852, 35: 852, 37: 850, 38: 866, 55: 850, 64: 852, 77: 936, 78: 949, 79: 950, 80: 874, 87: 1252,
  88: 1252, 89: 1252, 100: 852, 101: 866, 120: 950, 121: 949, 122: 936, 123: 932, 124: 874, 125: 1255,
  126: 1256, 135: 852, 200: 1250, 201: 1251, 202: 1254, 203: 1253, 204: 1257
};

/** The encoding that a .cpg file names, or else a table's language driver. */
export function namedEncoding(cpg: string | undefined, driver: number): string | undefined {
  const name = cpg?.trim() || String(DRIVERS[driver] ?? '');
  const part = /^(?:ISO)?[ _-]?8859[ _-]?(\d+)$/i.exec(name)?.[1];
  if (part) return `iso-8859-${part}`;
  const number = /^(?:ANSI|OEM|CP|IBM|Windows)?[ _-]?(\d+)$/i.exec(name)?.[1];
  return number ? (LABELS[Number(number)] ?? `windows-${number}`) : name || undefined;
}

export function decoderOf(encoding: string): (bytes: Uint8Array) => string {
  const upper = DOS[encoding.toLowerCase()];
  if (upper)
    return bytes =>
      Array.from(bytes, byte => upper[byte - 128] ?? String.fromCharCode(byte)).join('');
  try {
    const decoder = new TextDecoder(encoding);
    // Unless it streams, Node reads Windows-1252 as Latin-1. The rest of a letter that the field's
    // width has cut is dropped.
    return bytes => {
      const text = decoder.decode(bytes, {stream: true});
      decoder.decode();
      return text;
    };
  } catch (cause) {
    const problem = `has its table in an encoding that is not supported, ${describe(encoding)}`;
    throw new Error(`${problem}: export it as UTF-8, or set encoding`, {cause});
  }
}
