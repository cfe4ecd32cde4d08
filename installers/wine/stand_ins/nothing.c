/* The body of every function that Qt imports and can do without: its callers take 0 for "there is none".
   icuuc.def and mscms.def list them. */

void *nothing(void) { return 0; }
