// Runs one builder in this process, then prints the peak memory of the process and its threads, in bytes.
const [builder, project, out] = process.argv.slice(2);
const { build } = await import(`./builders/${builder}.js`);
await build(project, out);
console.log(process.resourceUsage().maxRSS * 1024);
