"""What a phrasebook file may say, and the notation of its wordings."""
