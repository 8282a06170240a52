declare module "as-bind/dist/as-bind.cjs.js" {
  export function instantiate(
    bytes: BufferSource,
    imports: object,
  ): Promise<{ exports: unknown; loadedModule: { instance: WebAssembly.Instance } }>;
}

declare module "*/core-base64.js" {
  const base64: string;
  export default base64;
}
