/* The source of the libraries that only lead to the stand-in. */
