"""Claims in, verdicts out, in one pass: compute, weigh, vouch, witness, verdict.

It sees numbers, and no text but opaque labels. All policy on verdicts is here.
"""
