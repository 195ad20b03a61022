const format = value =>
  value === undefined
    ? ''
    : value.toLocaleString(
        'en',
        value >= 100 ? {maximumFractionDigits: 0} : {maximumSignificantDigits: 3}
      );

/** A case's results as a Markdown table. The first engine is ours. */
export function report({title, engines, rows}, results) {
  const lines = Object.entries(rows).map(([key, {label, target}]) => {
    const values = engines.map(engine => results[engine][key]);
    const [ours, ...peers] = values;
    const [limit, peer] = target ?? [];
    const base = peer === 'faster' ? Math.min(...peers) : results[peer]?.[key];
    const outcome = peer ? ours / base : ours;
    // A row is not judged if an engine that it needs was left out.
    if (!target || !Number.isFinite(outcome)) {
      return [label, ...values.map(format), '', ''];
    }
    const ratio = peer ? `${format(outcome)} x ${peer === 'faster' ? 'the faster' : peer}` : '';
    const verdict = `${limit}: ${outcome <= limit ? 'met' : 'missed'}`;
    return [label, ...values.map(format), ratio, verdict];
  });

  const head = [title, ...engines, 'ratio', 'target'];
  const widths = head.map((_, at) => Math.max(...[head, ...lines].map(line => line[at].length)));
  return [head, widths.map(width => '-'.repeat(width)), ...lines]
    .map(line => `| ${line.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |`)
    .join('\n');
}
