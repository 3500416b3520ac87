// The least that a plugin can do, so that what is measured is Yoga's pipeline.
export default { plugins: [{ onExecute() {} }] };
