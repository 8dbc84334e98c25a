// Stands in for the packages behind commands that the lab leaves out or provides itself.

export default function absent() {
  throw new Error("this option is not available in the lab");
}

export { absent as gunzipSync, absent as gzipSync };
export const constants = {};
