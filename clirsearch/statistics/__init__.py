"""Word, bigram and sentence co-occurrence counts of monolingual text."""
