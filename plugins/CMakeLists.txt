# Each folder or C file here is one run-time plugin.
