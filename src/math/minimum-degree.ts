// An order of elimination that keeps a Cholesky factor sparse: approximate minimum degree (Amestoy, Davis and Duff,
// 1996). An eliminated unknown becomes a *clique*, which stands for all the fill among its neighbours.
import type { Steps } from '../steps.js';
import type { SparseMatrix } from './sparse-matrix.js';

interface Elimination {
  /** The unknowns, in the order in which they go. */
  order: Uint32Array;
  /** Where in that order each run of unknowns with the same neighbours starts, and then its length. */
  runs: number[];
}

/** Unknowns by their degree, in doubly linked lists. */
class DegreeQueue {
  readonly degree: Int32Array;
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private least = 0;

  constructor(size: number) {
    [this.degree, this.head, this.next, this.previous] = [0, 1, 2, 3].map(() => new Int32Array(size + 1).fill(-1));
  }

  add(node: number, degree: number): void {
    const first = this.head[degree];
    if (first >= 0) this.previous[first] = node;
    this.next[node] = first;
    this.previous[node] = -1;
    this.head[degree] = node;
    this.degree[node] = degree;
    this.least = Math.min(this.least, degree);
  }

  remove(node: number): void {
    const { next, previous } = this;
    if (next[node] >= 0) previous[next[node]] = previous[node];
    if (previous[node] >= 0) next[previous[node]] = next[node];
    else this.head[this.degree[node]] = next[node];
  }

  first(): number {
    while (this.head[this.least] < 0) this.least++;
    return this.head[this.least];
  }
}

class QuotientGraph {
  readonly queue: DegreeQueue;
  /** The unknowns that a node stands for are a chain from it. */
  readonly follower: Int32Array;
  private readonly last: Int32Array;
  /** How many those are; 0 once the node has gone, or has joined another. */
  private readonly weight: Int32Array;
  /** Each node's neighbours, both nodes and cliques. No list ever grows. */
  private readonly links: Uint32Array;
  private readonly start: Uint32Array;
  private readonly end: Uint32Array;
  private readonly members: (number[] | undefined)[];
  /** Each clique's weight, and how much of that lies outside the newest clique. */
  private readonly cliqueWeight: Int32Array;
  private readonly outside: Int32Array;
  /** The weight of a node's neighbours outside the newest clique. */
  private readonly beyond: Int32Array;
  private readonly mark: Int32Array;
  private stamp = 0;
  private left: number;

  constructor({ size, start, columns }: SparseMatrix) {
    const zeros = (): Int32Array => new Int32Array(size);
    [this.cliqueWeight, this.outside, this.beyond, this.mark] = [zeros(), zeros(), zeros(), zeros()];
    [this.follower, this.last, this.weight] = [zeros().fill(-1), zeros().map((_, i) => i), zeros().fill(1)];
    [this.links, this.start, this.end] = [columns.slice(), start, start.slice(1)];
    this.members = new Array(size).fill(undefined);
    this.left = size;
    this.queue = new DegreeQueue(size);
    for (let i = 0; i < size; i++) this.queue.add(i, Math.max(start[i + 1] - start[i] - 1, 0));
  }

  eliminate(pivot: number): void {
    const { weight, queue, beyond } = this;
    const front = this.gather(pivot);
    this.weighOutside(front);
    const byHash = new Map<number, number>();
    for (const node of front) {
      const hash = this.prune(node, pivot);
      const other = byHash.get(hash);
      if (beyond[node] === 0) {
        this.left -= weight[node];
        this.join(pivot, node);
      } else if (other !== undefined && this.areTwins(node, other)) this.join(other, node);
      else byHash.set(hash, node);
    }
    weight[pivot] = 0;
    const members = (this.members[pivot] = front.filter((node) => weight[node] > 0));
    const total = (this.cliqueWeight[pivot] = members.reduce((sum, node) => sum + weight[node], 0));
    for (const node of members)
      queue.add(node, Math.min(Math.min(queue.degree[node], beyond[node]) + total, this.left) - weight[node]);
  }

  /** Takes the pivot's neighbours out of the queue and marks them. Its cliques are swallowed. */
  private gather(pivot: number): number[] {
    const { links, members, weight, mark } = this;
    const stamp = (mark[pivot] = ++this.stamp);
    const front: number[] = [];
    const take = (node: number): void => {
      if (weight[node] === 0 || mark[node] === stamp) return;
      mark[node] = stamp;
      this.queue.remove(node);
      front.push(node);
    };
    this.queue.remove(pivot);
    this.left -= weight[pivot];
    for (let k = this.start[pivot]; k < this.end[pivot]; k++) {
      take(links[k]);
      members[links[k]]?.forEach(take);
      members[links[k]] = undefined;
    }
    return front;
  }

  private weighOutside(front: number[]): void {
    const { links, members, mark, outside, stamp } = this;
    for (const node of front) {
      for (let k = this.start[node]; k < this.end[node]; k++) {
        const clique = links[k];
        if (!members[clique]) continue;
        if (mark[clique] !== stamp) outside[clique] = this.cliqueWeight[clique];
        mark[clique] = stamp;
        outside[clique] -= this.weight[node];
      }
    }
  }

  /** Replaces the links that the pivot's clique covers by one to it. Returns a hash of the others. */
  private prune(node: number, pivot: number): number {
    const { links, members, weight, mark, outside, stamp } = this;
    let kept = this.start[node];
    let beyond = 0;
    let hash = 0;
    for (let k = kept; k < this.end[node]; k++) {
      const link = links[k];
      const share = members[link] ? outside[link] : mark[link] === stamp ? 0 : weight[link];
      if (share === 0) members[link] = undefined;
      else {
        links[kept++] = link;
        beyond += share;
        hash = (hash + Math.imul(link, link + 0x9e3779b1)) & 0x3fffffff;
      }
    }
    links[kept] = pivot;
    this.end[node] = kept + 1;
    this.beyond[node] = Math.min(beyond, this.left);
    return hash;
  }

  private areTwins(a: number, b: number): boolean {
    const sortedLinks = (node: number): Uint32Array => this.links.subarray(this.start[node], this.end[node]).sort();
    const [ours, theirs] = [sortedLinks(a), sortedLinks(b)];
    return ours.length === theirs.length && ours.every((link, k) => link === theirs[k]);
  }

  private join(leader: number, node: number): void {
    this.follower[this.last[leader]] = node;
    this.last[leader] = this.last[node];
    this.weight[leader] += this.weight[node];
    this.weight[node] = 0;
  }
}

export function* minimumDegree(matrix: SparseMatrix): Steps<Elimination> {
  const graph = new QuotientGraph(matrix);
  const [order, runs] = [new Uint32Array(matrix.size), [0]];
  for (let count = 0; count < matrix.size; runs.push(count)) {
    const pivot = graph.queue.first();
    graph.eliminate(pivot);
    for (let node = pivot; node >= 0; node = graph.follower[node]) order[count++] = node;
    if (runs.length % 4096 === 0) yield { done: count / matrix.size, step: 'ordering equations' };
  }
  return { order, runs };
}
