// Code for the page's inline scripts, for the policies under which a plain tag or a plain URL will not do.

/** The name under which the page makes trusted URLs for its scripts. */
export const TRUSTED_TYPES_POLICY = 'quayside';

/**
 * An expression for a function that makes a URL fit for a script's `src`. Only the loader or the starter gets it,
 * and gives it only the URLs of the build, so no other code gains a way round Trusted Types.
 */
export const TRUST_URL = `((policy) => (url) => policy ? policy.createScriptURL(url) : url)(window.trustedTypes && trustedTypes.createPolicy('${TRUSTED_TYPES_POLICY}', { createScriptURL: String }))`;

/**
 * An expression that takes the properties of `<link>` and `<script>` elements, and adds them to the page.
 *
 * Under 'strict-dynamic', a module in a tag of the HTML can import only files whose hashes are in the policy. One that
 * a trusted script adds can import any, externals too. It is not deferred, so it is added once the body is there.
 */
export const STARTER = `((links, scripts, trust = String) => {
const add = (tag, properties) => document.head.append(Object.assign(document.createElement(tag), properties));
for (const link of links) add('link', link);
addEventListener('DOMContentLoaded', () => { for (const script of scripts) add('script', { ...script, src: trust(script.src), async: false }); }, { once: true });
})`;
