export const T = memory.data(512);
@inline export function tune(k: i32, d: f64): f64 { const v = load<f64>(T + (<usize>k << 3)); return v == 0 ? d : v == -1 ? 0 : v; }
export function setTune(k: i32, v: f64): void { store<f64>(T + (<usize>k << 3), v); }
