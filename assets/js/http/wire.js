// Reads what graspa/dashboard/web/wire.py writes. Arrays are views, not copies.

const TYPES = { u1: Uint8Array, i2: Int16Array, f4: Float32Array, f8: Float64Array };

/** @param {ArrayBuffer} buffer */
export function decode(buffer) {
  const length = new DataView(buffer).getUint32(0, true);
  const header = new TextDecoder().decode(new Uint8Array(buffer, 4, length));

  /** @param {[number, keyof typeof TYPES, number, number?]} place */
  function array([offset, type, rows, columns]) {
    const flat = new TYPES[type](buffer, 4 + length + offset, rows * (columns ?? 1));
    if (columns === undefined) return flat;
    return Array.from({ length: rows }, (_, k) => flat.subarray(k * columns, (k + 1) * columns));
  }

  /** @param {any} value @returns {any} */
  function revive(value) {
    if (value === null || typeof value !== "object") return value;
    if (value.$) return array(value.$);
    for (const key of Object.keys(value)) value[key] = revive(value[key]);
    return value;
  }

  return revive(JSON.parse(header));
}
