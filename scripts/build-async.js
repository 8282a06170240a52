export async function buildAsync() {}
