export type ListsByNode<Item> = Map<number, Item[]>;

export function addTo<Item>(lists: ListsByNode<Item>, node: number, item: Item): void {
  const list = lists.get(node);
  if (list) list.push(item);
  else lists.set(node, [item]);
}
