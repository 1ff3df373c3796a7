"""The weights that were chosen on data. Each comment says what raising the weight does.

tools/fit_weights.py rewrites the values, so each stays a plain `NAME = float` line. One that is
named after a plugin and its option is that option's default."""

# The lexicon, beside its fitted model in clirsearch/lexicon/model.json.

BESIDE_GLOSSARY = 0.25  # searches more with the other senses of a glossary's word; below 1
PIVOT_KEPT = 0.3  # searches more with the English words through which a word was translated
PIVOT_HEAD = 0.3  # trusts the last word of an English phrase more to stand for all of it

# Candidates: shares of a word's weight, beside the dictionary's 1.

FORMS_LEMMA = 0.7  # trusts the lemma's senses more when the typed form has an entry too
FORMS_RELATED = 0.15  # trusts headwords with the same stem more
FORMS_DERIVED = 0.1  # trusts a translation's derived forms more
GLOSSES_WORDS = 0.15  # trusts the single words of a long translation more
GLOSSES_ENTRIES = 0.1  # trusts entries that only mention the word more
PARAPHRASES_WEIGHT = 1.5  # trusts the documents' synonyms of a translation more
LOANS_WEIGHT = 1.4  # trusts a word more that the documents write untranslated
SPELLING_WEIGHT = 0.3  # trusts a cognate more beside the dictionary's candidates
SPELLING_SIMILARITY = 0.78  # finds fewer cognates, and fewer false ones
NAMES_LEAST = 0.05  # finds fewer names by sound, and fewer false ones

# Wholes and their parts: boosts in the search, beside a plain word's 1.

COMPOUNDS_BOOST = 0.3  # favours documents with the parts of a compound that the dictionary has
UNKNOWN_COMPOUND_WHOLE = 0.4  # favours documents with an unlisted compound's parts side by side
UNKNOWN_COMPOUND_PARTS = 0.85  # favours documents with an unlisted compound's parts anywhere
LISTED_OVER_GUESSED = 30.0  # guesses less at the parts or the sound of a word that has senses
PHRASES_WHOLE = 0.6  # favours documents with the translation of the whole phrase
PHRASES_BOOST = 0.7  # favours documents with the translations of a phrase's single words
SPLITS_BOOST = 0.3  # favours documents with the words inside a longer Chinese or Japanese word
SPLITS_HEAD = 0.5  # favours documents with the last character of a word whose senses are absent
SPLITS_LONE = 0.4  # trusts a single character more that stands beside another
SPLITS_RIVALS = 0.1  # favours documents with the words of a split that lost

# The context weighter: factors of evidence that is summed in log space.

CONTEXT_DICTIONARY = 1.0  # follows the dictionaries' own order more
CONTEXT_FREQUENCY = 0.3  # favours candidates that are typical of the collection
CONTEXT_IF_LEARNED = 0.3  # does so too where the collection has taught the word; at most 1
CONTEXT_COOCCURRENCE = 0.7  # favours candidates that share sentences with the other words
CONTEXT_NEIGHBOURS = 0.6  # favours candidates that stand beside the next word's
GUESS_AT_MOST = 0.7  # lets a lesser guess come closer to the best translation; below 1
CONTEXT_BREVITY = 1.5  # holds back a dictionary's translations of several words

# From weighed candidates to the search.

SOFT_FLOOR = 0.005  # searches with fewer unlikely translations
ALTERNATIVE_FLATTENING = 0.45  # favours the likeliest translation: at 0 all count alike
DOUBT = 0.25  # searches more weakly with a word whose translation is unsure: at 0 all count alike
TYPED_FALSE_FRIEND = 0.15  # trusts a typed word more that is also a word of the documents' language
TYPED_EXCLUDES = 0.5  # lets fewer such words exclude a document after NOT
RESPELLING = 0.7  # trusts another spelling of a word more
INNER_WORDS = 0.3  # favours documents with only a piece of a long Chinese word
LINKED_WORDS = 0.5  # favours documents with the whole of a name such as sources.list

# The further parts of a hit's score, beside BM25's 1.

RANKING_TITLE = 0.7  # favours documents whose title has the words, and little else
RANKING_SENTENCE = 0.7  # favours documents with the words in one sentence
RANKING_CLOSENESS = 0.2  # favours documents with the words side by side
RANKING_SPELLING = 0.3  # favours documents that spell the words as typed
SENTENCE_LENGTH = 0.5  # favours short titles and sentences; at most 1
