"""What the tests and the studies share: problems, reference ports, slips and simulated suppliers.

The scripts in the folder above measure the manual's figures with these modules. A test imports
from here, and never from one of those scripts.
"""
