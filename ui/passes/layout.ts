/** Passes run down the page in order. Their edges run beside them in lanes, as branches do in a commit graph. */
import type { PassEdge } from '../../analysis/resources.ts';

export interface Wire {
  from: number;
  to: number;
  lane: number;
  edge: PassEdge;
}

/** All edges that carry one image out of one pass share a lane, and short ones keep nearest to the passes. */
export function wiresOf(edges: readonly PassEdge[]): Wire[] {
  const bundles = new Map<string, (PassEdge & { from: number })[]>();
  for (const edge of edges) {
    if (edge.from === undefined) continue;
    const key = `${edge.from} ${edge.object}`;
    bundles.set(key, [...(bundles.get(key) ?? []), { ...edge, from: edge.from }]);
  }
  const spans = [...bundles.values()].map((bundle) => ({
    bundle,
    first: bundle[0].from,
    last: Math.max(...bundle.map(({ to }) => to)),
  }));
  const lanes: (typeof spans)[] = [];
  return spans
    .sort((a, b) => a.last - a.first - (b.last - b.first))
    .flatMap((span) => {
      const free = lanes.findIndex((taken) =>
        taken.every(({ first, last }) => last <= span.first || first >= span.last),
      );
      const lane = free >= 0 ? free : lanes.push([]) - 1;
      lanes[lane].push(span);
      return span.bundle.map((edge) => ({ from: edge.from, to: edge.to, lane, edge }));
    });
}
