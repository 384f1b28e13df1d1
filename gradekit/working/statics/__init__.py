"""The steps of statics: free bodies, reactions and the moment diagram."""
