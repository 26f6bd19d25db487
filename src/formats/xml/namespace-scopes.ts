export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';

/** The namespaces of the open elements. No step takes longer for their depth or their number. */
export class NamespaceScopes {
  /** For each prefix, from the outermost element inwards. */
  readonly #namespaces = new Map<string, string[]>();
  readonly #declarations: { readonly prefix: string; readonly depth: number }[] = [];
  #depth = 0;

  constructor(predefined: Readonly<Record<string, string>>) {
    for (const prefix in predefined) this.declare(prefix, predefined[prefix]);
  }

  get depth(): number {
    return this.#depth;
  }

  get(prefix: string): string | undefined {
    return this.#namespaces.get(prefix)?.at(-1);
  }

  enter(): void {
    this.#depth++;
  }

  /** It holds until the element that was entered last is left. */
  declare(prefix: string, namespace: string): void {
    const namespaces = this.#namespaces.get(prefix) ?? [];
    namespaces.push(namespace);
    this.#namespaces.set(prefix, namespaces);
    this.#declarations.push({ prefix, depth: this.#depth });
  }

  leave(): void {
    for (let last = this.#declarations.at(-1); last?.depth === this.#depth; last = this.#declarations.at(-1)) {
      this.#namespaces.get(last.prefix)?.pop();
      this.#declarations.pop();
    }
    this.#depth--;
  }
}
