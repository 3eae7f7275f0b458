"""The two vocabularies that exercise kinds and outputs share: documents and forms."""
