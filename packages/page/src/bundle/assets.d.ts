// build-assets.js writes the module.
export declare const SCRIPT: string;
export declare const STYLE: string;
/** A content security policy that allows the two above and nothing else. */
export declare const POLICY: string;
