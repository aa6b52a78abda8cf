export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Fills a box with one tile for each item, by weight. A row grows for as long as that makes its tiles more square. */
export function tile<Item>(items: Item[], weigh: (item: Item) => number, box: Box): [Item, Box][] {
  const left = items.filter((item) => weigh(item) > 0).toSorted((a, b) => weigh(b) - weigh(a));
  const scale = (box.width * box.height) / left.reduce((sum, item) => sum + weigh(item), 0);
  const areas = left.map((item) => weigh(item) * scale);
  const tiles: [Item, Box][] = [];
  const free = { ...box };
  while (left.length > 0 && free.width > 0 && free.height > 0) {
    const isColumn = free.width > free.height;
    const side = isColumn ? free.height : free.width;
    const [largest = 0] = areas;
    const worst = (sum: number, smallest: number): number =>
      Math.max((side ** 2 * largest) / sum ** 2, sum ** 2 / (side ** 2 * smallest));
    let [count, sum] = [1, largest];
    for (
      let next = areas[1];
      next !== undefined && worst(sum + next, next) <= worst(sum, areas[count - 1] ?? 0);
      next = areas[++count]
    )
      sum += next;

    const depth = sum / side;
    let along = 0;
    areas.splice(0, count);
    for (const item of left.splice(0, count)) {
      const length = (weigh(item) * scale) / depth;
      tiles.push([
        item,
        isColumn
          ? { x: free.x, y: free.y + along, width: depth, height: length }
          : { x: free.x + along, y: free.y, width: length, height: depth },
      ]);
      along += length;
    }
    free[isColumn ? 'x' : 'y'] += depth;
    free[isColumn ? 'width' : 'height'] -= depth;
  }
  return tiles;
}
