import { angleDeg, type Vec3 } from './vector';

/** Up to this many stops, every order is weighed. */
const MOST_FOR_EXACT = 12;

/** Held and Karp's method: the best way through each subset of the stops, ending at each of them. */
function shortest(first: number[], between: number[][]): number[] {
  const count = first.length;
  const cost = new Float64Array(count << count).fill(Infinity);
  const before = new Int8Array(count << count).fill(-1);
  first.forEach((deg, stop) => (cost[(count << stop) + stop] = deg));
  for (let visited = 1; visited < 1 << count; visited++)
    for (let last = 0; last < count; last++) {
      const soFar = cost[visited * count + last];
      for (let next = 0; soFar < Infinity && next < count; next++) {
        const at = (visited | (1 << next)) * count + next;
        if (visited & (1 << next) || soFar + between[last][next] > cost[at] - 1e-9) continue;
        cost[at] = soFar + between[last][next];
        before[at] = last;
      }
    }
  const ends = [...cost.subarray(-count)];
  const order: number[] = [];
  for (let [visited, last] = [(1 << count) - 1, ends.indexOf(Math.min(...ends))]; last >= 0;) {
    order.unshift(last);
    [visited, last] = [visited & ~(1 << last), before[visited * count + last]];
  }
  return order;
}

/** Always to the nearest stop, and then any stretch is reversed that shortens the whole. */
function nearlyShortest(first: number[], between: number[][]): number[] {
  const order: number[] = [];
  const from = (stop: number | undefined): number[] => (stop === undefined ? first : between[stop]);
  for (const left = new Set(first.keys()); left.size > 0; left.delete(order[order.length - 1]))
    order.push([...left].reduce((a, b) => (from(order.at(-1))[b] < from(order.at(-1))[a] ? b : a)));
  const onward = (stop: number, at: number): number => (at + 1 < order.length ? between[stop][order[at + 1]] : 0);
  for (let improved = true; improved;) {
    improved = false;
    for (let i = 0; i < order.length; i++)
      for (let j = i + 1; j < order.length; j++) {
        const into = from(order[i - 1]);
        if (into[order[j]] + onward(order[i], j) > into[order[i]] + onward(order[j], j) - 1e-9) continue;
        order.splice(i, j - i + 1, ...order.slice(i, j + 1).reverse());
        improved = true;
      }
  }
  return order;
}

/** The stops in the order that takes the least turning from `start`. */
export function tour<Stop>(start: Vec3, stops: Stop[], directionOf: (stop: Stop) => Vec3): Stop[] {
  if (stops.length < 2) return stops;
  const anglesFrom = (from: Vec3): number[] => stops.map((stop) => angleDeg(from, directionOf(stop)));
  const search = stops.length <= MOST_FOR_EXACT ? shortest : nearlyShortest;
  return search(anglesFrom(start), stops.map(directionOf).map(anglesFrom)).map((index) => stops[index]);
}
