declare module "as-bind/dist/as-bind.cjs.js" {
  export function instantiate(
    bytes: BufferSource,
    imports: object,
  ): Promise<{ exports: unknown; loadedModule: { instance: WebAssembly.Instance } }>;
}

declare module "*/core-hex.js" {
  const hex: string;
  export default hex;
}
